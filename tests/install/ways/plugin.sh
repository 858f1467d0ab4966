clone=$PWD
luas="lua luajit luarocks lua5.1 lua5.2 lua5.3 lua5.4"

# leaves FILES   Of what git ignores, the clone holds just these.
leaves() {
    left=$(git ls-files --others --directory)
    [ "$left" = "$1" ] || fail "the build left: $left"
}

echo "== make plugin, with no Lua"
# With no CARGO_TARGET_DIR, as a user runs it.
(unset CARGO_TARGET_DIR && quietly without "$luas" make plugin)
leaves lua/quickstring/core.so
"$root/tests/neovim/run" "$clone"
"$root/tests/neovim/run" "$clone" "$neovim_latest"

# lazy_build NVIM
lazy_build() (
    cd "$work/elsewhere"
    export XDG_CACHE_HOME="$work" XDG_DATA_HOME="$work" XDG_STATE_HOME="$work"
    DIRECTORY=$clone SCRIPT=$root/tests/neovim/lazy_build.lua timeout 600 "$1" --headless --clean \
        -n -c 'lua if not pcall(dofile, os.getenv "SCRIPT") then vim.cmd "cquit" end' </dev/null
)

echo "== build.lua, as lazy.nvim runs it"
for neovim in nvim "$neovim_latest"; do
    quietly make clean
    (export CARGO=no-such-cargo && refused "^quickstring needs Rust" lazy_build "$neovim")
    leaves ""
    # What version 0.3.0 left.
    mkdir -p build/5.1 target/release && touch build/for-host
    quietly without "$luas" lazy_build "$neovim"
    leaves lua/quickstring/core.so
    "$root/tests/neovim/run" "$clone" "$neovim"
done
