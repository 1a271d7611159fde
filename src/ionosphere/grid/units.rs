//! The units of a density.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Units {
    PerCm3,
    PerM3,
}

impl Units {
    /// Reads the usual spellings. One with a scale, such as `1e12 m-3`, is not among them.
    pub fn parse(text: &str) -> Option<Self> {
        let mut plain = text.to_lowercase().replace('⁻', "-").replace('³', "3").replace("per", "/");
        plain.retain(|c| !" ^*{}()$_.".contains(c));
        let counted = ["electrons", "electron", "el", "e-", "e", "#", "n", "1"];
        match counted.iter().find_map(|word| plain.strip_prefix(word)).unwrap_or(&plain) {
            "cm-3" | "/cm3" | "/cc" | "cm3" => Some(Self::PerCm3),
            "m-3" | "/m3" | "m3" => Some(Self::PerM3),
            _ => None,
        }
    }

    pub fn in_cm3(self) -> f64 {
        match self {
            Self::PerCm3 => 1.0,
            Self::PerM3 => 1e-6,
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::PerCm3 => "cm-3",
            Self::PerM3 => "m-3",
        }
    }

    pub fn other(self) -> Self {
        match self {
            Self::PerCm3 => Self::PerM3,
            Self::PerM3 => Self::PerCm3,
        }
    }
}
