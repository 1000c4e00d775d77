//! Turns an ONNX file into a [`Network`]. Whatever the bytes are, the result is a network whose shapes agree,
//! or an error.

use std::collections::BTreeMap;

use rten_onnx::onnx::{DataType, GraphProto, ModelProto, NodeProto, TensorProto};
use rten_onnx::protobuf::varint::read_varint;

use super::kernels::LANES;
use super::network::{COLORS, Head, LARGEST_STRIDE, Layer, Network, Operation};
use crate::error::{Error, ErrorKind, Result};

const MOST_LAYERS: usize = 256;
const MOST_CHANNELS: usize = 256;
const MOST_MESSAGES: usize = 20_000;
/// No trained weight comes near this, but a damaged exponent does.
const LARGEST_WEIGHT: f32 = 1e6;
/// Smaller weights change nothing, and their products would be slow subnormal numbers.
const SMALLEST_WEIGHT: f32 = 1e-15;

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::BadData, format!("not an ONNX model, or a damaged one: {cause}"))
}

fn not_yunet(cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::BadData, format!("not a YuNet face model with float weights: {cause}"))
}

pub(super) fn parse(bytes: &[u8]) -> Result<Network> {
    if bytes.starts_with(b"version https://git-lfs") {
        return Err(damaged("it is a Git LFS pointer, which stands in for the real file"));
    }
    check_framing(bytes, Message::Model, &mut 0)?;
    let graph =
        ModelProto::parse_buf(bytes).map_err(damaged)?.graph.ok_or_else(|| damaged("it has no graph"))?;
    let mut builder = Builder::new(&graph)?;
    for node in &graph.node {
        if let Some(output) = node.output.first() {
            let value = builder.add(node);
            builder.values.insert(output, value);
        }
    }
    let heads = [builder.head(8)?, builder.head(16)?, builder.head(32)?];
    Ok(Network::new(builder.layers, heads))
}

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

/// The parser allocates whatever a length claims and recurses without a limit, either of which would end the
/// host's process. So every length is checked first, and the messages that can nest are refused.
fn check_framing(mut bytes: &[u8], message: Message, count: &mut usize) -> Result<()> {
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
        *count += usize::from(tag & 7 == 2);
        if *count > MOST_MESSAGES {
            return Err(not_yunet("it has too many parts"));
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
            (Attribute, 6) | (Type, 4) => return Err(not_yunet("it has nested graphs or sequences")),
            _ => continue,
        };
        check_framing(field, inner, count)?;
    }
    Ok(())
}

struct Builder<'a> {
    graph: &'a GraphProto,
    layers: Vec<Layer>,
    /// The layer that makes each named value. An error counts only if a needed output depends on it.
    values: BTreeMap<&'a str, Result<usize>>,
}

impl<'a> Builder<'a> {
    fn new(graph: &'a GraphProto) -> Result<Self> {
        let input = graph.input.first().and_then(|input| input.name.as_deref());
        let input = input.ok_or_else(|| not_yunet("it has no input"))?;
        let layer = Layer::new(Operation::Input, [0; 2], COLORS, 1);
        Ok(Self { graph, layers: vec![layer], values: BTreeMap::from([(input, Ok(0))]) })
    }

    fn value(&self, name: &str) -> Result<usize> {
        self.values.get(name).cloned().unwrap_or_else(|| Err(not_yunet(format!("it has no value {name:?}"))))
    }

    fn head(&self, stride: usize) -> Result<Head> {
        let output = |kind: &str, channels: usize| {
            let name = format!("{kind}_{stride}");
            let index = self.value(&name)?;
            let fits = (self.layers[index].channels, self.layers[index].stride) == (channels, stride);
            if fits { Ok(index) } else { Err(not_yunet(format!("its output {name} has the wrong shape"))) }
        };
        Ok(Head { stride, layers: [output("cls", 1)?, output("obj", 1)?, output("bbox", 4)?] })
    }

    /// Returns the layer that holds the node's result.
    fn add(&mut self, node: &NodeProto) -> Result<usize> {
        let input = |at: usize| self.value(node.input.get(at).map_or("", String::as_str));
        let (kind, source) = (node.op_type.as_deref().unwrap_or_default(), input(0)?);
        let Layer { channels, stride, .. } = self.layers[source];
        let is_padded = source > 0;
        let is_last =
            |name: &String| self.graph.output.iter().any(|output| output.name.as_ref() == Some(name));
        let layer = match kind {
            // These only present the outputs, which the decoder reads as the convolutions leave them.
            "Reshape" | "Identity" => return Ok(source),
            "Transpose" if integers(node, "perm", &[]) == [0, 2, 3, 1] => return Ok(source),
            "Sigmoid" if node.output.iter().all(is_last) => return Ok(source),
            "Relu" if self.readers_of(&node.input[0]) == 1 && self.layers[source].is_convolution() => {
                self.layers[source].floor = 0.0;
                return Ok(source);
            }
            "Conv" => self.convolution(node, source)?,
            "MaxPool" if is_padded && halves(node) => {
                Layer::new(Operation::Pool, [source; 2], channels, stride * 2)
            }
            "Resize" | "Upsample" if stride > 1 && takes_nearest(node) => {
                Layer::new(Operation::Double, [source; 2], channels, stride / 2)
            }
            "Add" if is_padded => {
                let other = input(1)?;
                if other == 0
                    || (self.layers[other].channels, self.layers[other].stride) != (channels, stride)
                {
                    return Err(not_yunet("it adds values of different shapes"));
                }
                Layer::new(Operation::Add, [source, other], channels, stride)
            }
            _ => return Err(not_yunet(format!("it has an unexpected {kind:?} layer"))),
        };
        if layer.stride > LARGEST_STRIDE || self.layers.len() == MOST_LAYERS {
            return Err(not_yunet("it has too many layers"));
        }
        self.layers.push(layer);
        Ok(self.layers.len() - 1)
    }

    fn readers_of(&self, name: &str) -> usize {
        self.graph.node.iter().flat_map(|node| &node.input).filter(|&input| input == name).count()
    }

    fn tensor(&self, node: &NodeProto, at: usize) -> Result<(&'a [i64], Vec<f32>)> {
        let is_wanted =
            |tensor: &&TensorProto| tensor.name.is_some() && tensor.name.as_ref() == node.input.get(at);
        let tensor = self.graph.initializer.iter().find(is_wanted);
        let tensor = tensor.filter(|tensor| tensor.data_type == Some(DataType::FLOAT));
        let tensor = tensor.ok_or_else(|| not_yunet("a convolution has no float weights"))?;
        let mut values = match &tensor.raw_data {
            Some(raw) => raw.borrow().as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect(),
            None => tensor.float_data.clone(),
        };
        let count = tensor.dims.iter().try_fold(1_i64, |count, &side| count.checked_mul(side));
        if count != Some(values.len() as i64) {
            return Err(damaged("a tensor does not have the size that it claims"));
        }
        if !values.iter().all(|value| value.abs() < LARGEST_WEIGHT) {
            return Err(damaged("a weight is out of range"));
        }
        values.iter_mut().filter(|value| value.abs() < SMALLEST_WEIGHT).for_each(|value| *value = 0.0);
        Ok((&tensor.dims, values))
    }

    fn convolution(&self, node: &NodeProto, source: usize) -> Result<Layer> {
        let ((shape, given), (_, mut bias)) = (self.tensor(node, 1)?, self.tensor(node, 2)?);
        let (input, channels) = (&self.layers[source], bias.len());
        let unexpected = || not_yunet(format!("it has an unexpected convolution of shape {shape:?}"));
        let &[outputs, inputs, side, other_side] = shape else { return Err(unexpected()) };
        let is_regular = side == other_side
            && outputs == channels as i64
            && (1..=MOST_CHANNELS).contains(&channels)
            && integers(node, "pads", &[0; 4]) == [side / 2; 4]
            && integers(node, "dilations", &[1; 2]) == [1; 2];
        if !is_regular {
            return Err(unexpected());
        }
        let (padded, takes_all) = (channels.next_multiple_of(LANES), inputs == input.channels as i64);
        // For each block of outputs, the weights of each term in turn. `position` finds a term in the file.
        let arranged = |terms: usize, position: &dyn Fn(usize) -> usize| {
            let weight = |at: usize| {
                let (output, term) = (at / (terms * LANES) * LANES + at % LANES, at / LANES % terms);
                if output < channels { given[output * terms + position(term)] } else { 0.0 }
            };
            (0..padded * terms).map(weight).collect()
        };
        let (operation, weights, step) = match (source, side, integers(node, "strides", &[1; 2])) {
            (0, 3, [2, 2]) if takes_all => {
                (Operation::Stem, arranged(9 * COLORS, &|term| term % COLORS * 9 + term / COLORS), 2)
            }
            (1.., 1, [1, 1]) if takes_all => {
                (Operation::Pointwise, arranged(input.channels, &|term| term), 1)
            }
            (1.., 3, [1, 1]) if inputs == 1 && channels == input.channels => {
                (Operation::Depthwise, arranged(9, &|term| term), 1)
            }
            _ => return Err(unexpected()),
        };
        bias.resize(padded, 0.0);
        Ok(Layer { weights, bias, ..Layer::new(operation, [source; 2], channels, input.stride * step) })
    }
}

fn integers<'a>(node: &'a NodeProto, name: &str, default: &'a [i64]) -> &'a [i64] {
    let attribute = node.attribute.iter().find(|attribute| attribute.name.as_deref() == Some(name));
    attribute.map_or(default, |attribute| &attribute.ints)
}

fn halves(pool: &NodeProto) -> bool {
    integers(pool, "kernel_shape", &[]) == [2; 2]
        && integers(pool, "strides", &[]) == [2; 2]
        && integers(pool, "pads", &[0; 4]) == [0; 4]
}

/// The factor is not read: it must be 2 for the shapes to agree when the result is added to another layer.
fn takes_nearest(resize: &NodeProto) -> bool {
    let mode = resize.attribute.iter().find(|attribute| attribute.name.as_deref() == Some("mode"));
    mode.is_none_or(|mode| mode.s.as_deref() == Some("nearest"))
}
