//! Who asks for a layout, which settles the conventions in which we and dot merely differ.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub(crate) enum Host {
    #[default]
    Library,
    /// The command, under its own name.
    Command,
    /// The command, under the name `dot`.
    Dot,
    /// The same where `SERVER_NAME` is set, which restricts images.
    DotOnServer,
}

impl Host {
    pub fn is_dot(self) -> bool {
        matches!(self, Self::Dot | Self::DotOnServer)
    }
}
