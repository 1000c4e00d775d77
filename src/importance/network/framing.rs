//! Checks an ONNX file's framing before the parser sees it.
//!
//! The parser allocates whatever a length claims and recurses without a limit, either of which would end the
//! host's process. So every length is checked first, and the messages that can nest are refused.

use rten_onnx::onnx::AttributeProto;
use rten_onnx::protobuf::varint::read_varint;

use super::onnx::{Family, damaged};
use crate::error::Result;

const MOST_MESSAGES: usize = 40_000;
/// The parser's lists start with room for four items, and attributes are their largest.
const MESSAGE_BYTES: usize = 4 * size_of::<AttributeProto>();
const FIELD_BYTES: usize = 128;

/// The kinds of message that the parser descends into.
#[derive(Clone, Copy)]
enum Message {
    Model,
    Graph,
    Node,
    Attribute,
    Tensor,
    Value,
    Type,
    TensorType,
    Shape,
    Flat,
}

#[derive(Default)]
struct Tally {
    parts: usize,
    bytes: u64,
}

/// Returns a bound on the memory that parsing takes.
pub(super) fn check(bytes: &[u8], family: &Family) -> Result<u64> {
    let mut tally = Tally::default();
    check_message(bytes, Message::Model, family, &mut tally)?;
    // A list of weights may have room for twice as many.
    Ok(tally.bytes + 2 * bytes.len() as u64)
}

fn check_message(mut bytes: &[u8], message: Message, family: &Family, tally: &mut Tally) -> Result<()> {
    use Message::*;
    let number = |bytes: &mut &[u8]| read_varint(bytes).map_err(|_| damaged("it is cut short"));
    while !bytes.is_empty() {
        let tag = number(&mut bytes)?;
        let length = match tag & 7 {
            0 => number(&mut bytes).map(|_| 0)?,
            1 => 8,
            2 => number(&mut bytes)?,
            5 => 4,
            _ => return Err(damaged("it has a field of an unknown kind")),
        };
        let field = usize::try_from(length).ok().and_then(|length| bytes.split_off(..length));
        let field = field.ok_or_else(|| damaged("it is cut short"))?;
        tally.parts += usize::from(tag & 7 == 2);
        tally.bytes += match (message, tag >> 3) {
            // Packed integers take one byte or more in the file, and eight once they are read.
            (Tensor, 1 | 5 | 7) | (Attribute, 8) => 32 + 16 * length,
            _ if tag & 7 == 2 => FIELD_BYTES as u64,
            _ => 16,
        };
        if tally.parts > MOST_MESSAGES {
            return Err(family.refusal("it has too many parts"));
        }
        let inner = match (message, tag >> 3) {
            _ if tag & 7 != 2 => continue,
            (Model, 7) => Graph,
            (Graph, 1) => Node,
            (Graph, 5) | (Attribute, 5) => Tensor,
            (Graph, 11..=13) => Value,
            (Node, 5) => Attribute,
            (Value, 2) => Type,
            (Type, 1) => TensorType,
            (TensorType, 2) => Shape,
            (Model, 8 | 14) | (Tensor, 13) | (Shape, 1) => Flat,
            (Attribute, 6) | (Type, 4) => return Err(family.refusal("it has nested graphs or sequences")),
            _ => continue,
        };
        tally.bytes += MESSAGE_BYTES as u64;
        check_message(field, inner, family, tally)?;
    }
    Ok(())
}
