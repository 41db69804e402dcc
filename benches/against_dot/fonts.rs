//! Gives both programs the same fonts. mlvo-layout measures Times, Helvetica and Courier by built-in
//! widths, which the Liberation fonts share, and `dot` takes whatever fontconfig offers in their place.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The families that each Liberation font stands in for.
const STAND_INS: [(&str, &[&str]); 3] = [
    ("Liberation Serif", &["Times", "Times New Roman", "serif"]),
    ("Liberation Sans", &["Helvetica", "Arial", "sans-serif"]),
    ("Liberation Mono", &["Courier", "Courier New", "monospace"]),
];

/// Writes a fontconfig file into `folder` that knows only these fonts, and returns its path.
pub fn configure(folder: &Path) -> Result<PathBuf, Box<dyn Error>> {
    let mut rules = format!("<cachedir>{}</cachedir>", folder.display());
    for (font, families) in STAND_INS {
        let listed = Command::new("fc-list").args(["--format", "%{file}\n", font]).output();
        let files = String::from_utf8(listed.map_err(|error| format!("cannot run fc-list: {error}"))?.stdout)?;
        let home = files.lines().max().and_then(|file| Path::new(file).parent());
        let home = home.ok_or(format!("{font} is not installed; on Debian it is in fonts-liberation"))?;
        rules += &format!("<dir>{}</dir>", home.display());
        for family in families {
            rules += &format!(
                "<match><test name='family'><string>{family}</string></test>\
                 <edit name='family' mode='assign' binding='strong'><string>{font}</string></edit></match>"
            );
        }
    }
    let path = folder.join("fonts.conf");
    std::fs::write(&path, format!("<fontconfig>{rules}</fontconfig>"))?;
    Ok(path)
}
