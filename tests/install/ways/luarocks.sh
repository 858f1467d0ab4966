echo "== luarocks make, in a clone that is also a plugin"
quietly make plugin
for version in 5.1 5.2 5.3 5.4; do
    quietly without make luarocks --lua-version=$version make --tree "$work/made"
done
use "$work/made" lua5.1 luajit lua5.2 lua5.3 lua5.4

echo "== luarocks pack, and make --pack-binary-rock, which hides where to install"
for tree in "$work/made" "$work/unused"; do
    refused 'luarocks pack quickstring' luarocks --lua-version=5.4 make --tree "$tree" \
        --pack-binary-rock
done
(cd "$work" && quietly luarocks --lua-version=5.4 pack --tree "$work/made" quickstring)
quietly luarocks --lua-version=5.4 install --tree "$work/packed" "$work"/quickstring-*.rock
use "$work/packed" lua5.4

echo "== Lua 5.5, with LuaRocks 3.13 and with the workaround for 3.8"
quietly "$luarocks_latest" make --tree "$work/made"
use "$work/made" "$lua55"
mkdir "$work/include" && echo '#define LUA_VERSION_NUM 505' >"$work/include/lua.h"
quietly luarocks --lua-version=5.5 --lua-dir="$root/build/hosts/lua5.5" make --tree "$work/old" \
    LUA_INCDIR="$work/include"
use "$work/old" lua5.5

echo "== each module on each other Lua"
for built in 5.1 5.2 5.3 5.4 5.5; do
    for host in lua5.1 luajit lua5.2 lua5.3 lua5.4 lua5.5; do
        version=$("$root/scripts/lua" --version $host)
        [ "$version" != $built ] || continue
        for module in quickstring quickstring.auto quickstring.buffer quickstring.utf8 \
            quickstring.luautf8 quickstring.csv quickstring.base64 quickstring.url; do
            refused "built for Lua $built, but this is .*Lua $version" with_tree "$work/made" \
                $built "$("$root/scripts/lua" --interpreter $host)" -e "require '$module'"
        done
    done
done

echo "== make install, into a path with a space"
quietly make install LUA=luajit PREFIX="$work/a prefix"
use "$work/a prefix" luajit

echo "== a git+file:// source"
rockspec=$(basename rockspec/*.rockspec)
sed "s|url = .*|url = \"git+file://$work/origin\",|" "rockspec/$rockspec" >"$work/$rockspec"
cd "$work/elsewhere"
quietly luarocks --lua-version=5.1 build --tree "$work/fetched" "$work/$rockspec"
use "$work/fetched" lua5.1

echo "== luarocks remove"
quietly luarocks --lua-version=5.1 remove --tree "$work/fetched" quickstring
[ -z "$(find "$work/fetched" -name '*.lua' -o -name '*.so')" ] || fail "files were left"
