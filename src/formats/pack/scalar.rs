//! Integers and floats as bytes.

use super::{Endian, Field, FieldKind, MAX_SIZE};
use crate::error::PackError;

impl Field {
    /// Whether an integer, or the length of a counted string, fits.
    pub fn holds(&self, value: i64) -> bool {
        let unused = 64_usize.saturating_sub(8 * self.size) % 64;
        match self.kind {
            FieldKind::Signed => value << unused >> unused == value,
            _ => (value as u64) << unused >> unused == value as u64,
        }
    }

    /// The bytes of a field of up to eight, at the start of the array.
    pub fn encode_narrow(&self, bits: u64) -> [u8; 8] {
        match self.endian {
            Endian::Little => bits.to_le_bytes(),
            Endian::Big => {
                bits.wrapping_shl(64_u32.wrapping_sub(8 * self.size as u32)).to_be_bytes()
            }
        }
    }

    /// The same for an integer of any size.
    #[cold]
    pub fn encode_wide(self, value: i64) -> [u8; MAX_SIZE] {
        let wide =
            if self.kind == FieldKind::Signed { value as u128 } else { u128::from(value as u64) };
        match self.endian {
            Endian::Little => wide.to_le_bytes(),
            Endian::Big => wide.wrapping_shl(8 * (MAX_SIZE - self.size) as u32).to_be_bytes(),
        }
    }

    pub fn encode_float(&self, value: f64) -> [u8; 8] {
        self.encode_narrow(if self.size == 4 {
            (value as f32).to_bits().into()
        } else {
            value.to_bits()
        })
    }

    /// Reads the field's bytes.
    #[inline(always)]
    pub fn decode_integer(&self, bytes: &[u8]) -> Result<i64, PackError> {
        let signed = self.kind == FieldKind::Signed;
        let low = self.low_bits(bytes);
        if self.size <= 8 {
            let unused = (64 - 8 * self.size) % 64;
            return Ok(if signed { (low as i64) << unused >> unused } else { low as i64 });
        }
        let extension = if signed && (low as i64) < 0 { 0xff } else { 0 };
        let mut high = bytes
            .iter()
            .skip(if self.endian == Endian::Little { 8 } else { 0 })
            .take(self.size - 8);
        high.all(|&byte| byte == extension)
            .then_some(low as i64)
            .ok_or(PackError::TooWide(self.size))
    }

    pub fn decode_float(&self, bytes: &[u8]) -> f64 {
        let bits = self.low_bits(bytes);
        if self.size == 4 { f32::from_bits(bits as u32).into() } else { f64::from_bits(bits) }
    }

    #[inline(always)]
    fn low_bits(&self, bytes: &[u8]) -> u64 {
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let little = match *bytes {
            [a] => return a.into(),
            [a, b] => u16::from_le_bytes([a, b]).into(),
            [a, b, c, d] => u32::from_le_bytes([a, b, c, d]).into(),
            [a, b, c, d, e, f, g, h] => u64::from_le_bytes([a, b, c, d, e, f, g, h]),
            _ if self.endian == Endian::Little => return bytes.iter().rev().fold(0, append),
            _ => return bytes.iter().fold(0, append),
        };
        if self.endian == Endian::Little {
            little
        } else {
            little.swap_bytes() >> (64 - 8 * bytes.len())
        }
    }
}
