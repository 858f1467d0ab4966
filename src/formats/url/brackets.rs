//! The names of a nested query, such as `user[name]` and `tags[]`.

/// The most pairs of brackets in a name.
pub const MAX_LEVELS: usize = 32;

/// A name that has been taken apart.
pub struct Name<'n> {
    /// What comes before the brackets.
    pub root: &'n [u8],
    pub levels: usize,
    brackets: &'n [u8],
}

impl<'n> Name<'n> {
    /// A name of any other shape than `root[key][key]` is all root.
    pub fn new(name: &'n [u8]) -> Self {
        Self::with_brackets(name).unwrap_or(Self { root: name, levels: 0, brackets: b"" })
    }

    fn with_brackets(name: &'n [u8]) -> Option<Self> {
        let (root, brackets) = name.split_at(name.iter().position(|&byte| byte == b'[')?);
        let (mut rest, mut levels) = (brackets, 0);
        while take_key(&mut rest).is_some() {
            levels += 1;
        }
        (!root.is_empty() && rest.is_empty()).then_some(Self { root, levels, brackets })
    }

    /// What each pair of brackets holds. This never panics.
    pub fn keys(&self) -> impl Iterator<Item = &'n [u8]> {
        let mut rest = self.brackets;
        std::iter::from_fn(move || take_key(&mut rest))
    }
}

fn take_key<'n>(rest: &mut &'n [u8]) -> Option<&'n [u8]> {
    let inside = rest.strip_prefix(b"[")?;
    let (key, after) = inside.split_at_checked(inside.iter().position(is_bracket)?)?;
    *rest = after.strip_prefix(b"]")?;
    Some(key)
}

fn is_bracket(byte: &u8) -> bool {
    matches!(byte, b'[' | b']')
}

/// Whether brackets after this name would be read as such.
pub fn can_be_root(name: &[u8]) -> bool {
    !name.is_empty() && !name.contains(&b'[')
}

/// Whether this key would read back from between brackets.
pub fn can_be_key(key: &[u8]) -> bool {
    !key.is_empty() && !key.iter().any(is_bracket)
}
