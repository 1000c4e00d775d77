//! Turns an ONNX file into a [`Network`]. Whatever the bytes are, the result is a network whose shapes agree,
//! or an error.

use std::collections::BTreeMap;
use std::fmt::Display;

use rten_onnx::onnx::{AttributeProto, DataType, GraphProto, ModelProto, NodeProto, TensorProto};

use super::{COLORS, LANES, LARGEST_STRIDE, Layer, Network, Operation, framing};
use crate::error::{Error, ErrorKind, Result};
use crate::run::{Buffer, Run};

const MOST_LAYERS: usize = 384;
const MOST_CHANNELS: usize = 256;
const LARGEST_DILATION: i64 = 8;
/// No trained weight comes near this, but a damaged exponent does.
const LARGEST_WEIGHT: f32 = 1e6;
/// Smaller weights change nothing, and their products would be slow subnormal numbers.
const SMALLEST_WEIGHT: f32 = 1e-15;

/// What a file is expected to hold.
pub(in crate::importance) struct Family {
    pub name: &'static str,
    pub operations: &'static [Operation],
    /// The side of its input, if it has only one.
    pub side: Option<usize>,
}

impl Family {
    pub fn refusal(&self, cause: impl Display) -> Error {
        Error::new(ErrorKind::BadData, format!("not a {} with float weights: {cause}", self.name))
    }
}

pub(super) fn damaged(cause: impl Display) -> Error {
    Error::new(ErrorKind::BadData, format!("not an ONNX model, or a damaged one: {cause}"))
}

/// What a name in the graph stands for.
#[derive(Clone, Copy)]
enum Value {
    Layer(usize),
    /// Part of the shape of a layer with this stride. Exports work out the size of a resize from such parts.
    Shape(usize),
}

pub(in crate::importance) struct Builder<'a> {
    run: Run<'a>,
    family: &'a Family,
    graph: &'a GraphProto,
    layers: Vec<Layer>,
    /// An error counts only if a needed output depends on it.
    values: BTreeMap<&'a str, Result<Value>>,
}

impl<'a> Builder<'a> {
    /// Reads a file. `outputs` picks the layers that are wanted.
    pub fn parse<const N: usize>(
        run: Run,
        bytes: &[u8],
        family: &Family,
        outputs: impl FnOnce(&Builder) -> Result<[usize; N]>,
    ) -> Result<(Network, [usize; N])> {
        if bytes.starts_with(b"version https://git-lfs") {
            return Err(damaged("it is a Git LFS pointer, which stands in for the real file"));
        }
        let _parsed = run.budget.reserve(framing::check(bytes, family)?)?;
        let graph =
            ModelProto::parse_buf(bytes).map_err(damaged)?.graph.ok_or_else(|| damaged("it has no graph"))?;
        let input = graph.input.first().and_then(|input| input.name.as_deref());
        let input = input.ok_or_else(|| family.refusal("it has no input"))?;
        let (layers, values) =
            (vec![Layer::new(Operation::Input, 0, COLORS, 1)], [(input, Ok(Value::Layer(0)))].into());
        let mut builder = Builder { run, family, graph: &graph, layers, values };
        for (index, node) in graph.node.iter().enumerate() {
            if let Some(output) = node.output.first() {
                let value = builder.add(node);
                builder.values.insert(output, value);
            }
            run.report(index as f32 / graph.node.len() as f32)?;
        }
        let outputs = outputs(&builder)?;
        Ok((Network::new(builder.layers, outputs, crc32fast::hash(bytes)), outputs))
    }

    /// The layer that makes the named output, which has this shape.
    pub fn output(&self, name: &str, channels: usize, stride: usize) -> Result<usize> {
        if !self.values.contains_key(name) {
            return Err(self.family.refusal(format!("it has no output {name}")));
        }
        let index = self.layer(name)?;
        let fits = (self.layers[index].channels, self.layers[index].stride) == (channels, stride);
        if fits {
            Ok(index)
        } else {
            Err(self.family.refusal(format!("its output {name} has the wrong shape")))
        }
    }

    /// The name of the first output, if a sigmoid makes it.
    pub fn first_sigmoid(&self) -> Result<&'a str> {
        let name = self.graph.output.first().and_then(|output| output.name.as_ref());
        let maker = self.graph.node.iter().find(|node| name.is_some() && node.output.first() == name);
        let sigmoid = maker.filter(|node| node.op_type.as_deref() == Some("Sigmoid"));
        sigmoid
            .map(|node| &*node.output[0])
            .ok_or_else(|| self.family.refusal("its first output is not a mask"))
    }

    fn value(&self, name: &str) -> Result<Value> {
        let Some(value) = self.values.get(name) else {
            return self
                .size_in(self.initializer(name))
                .ok_or_else(|| self.family.refusal(format!("it has no value {name:?}")));
        };
        value.clone()
    }

    fn layer(&self, name: &str) -> Result<usize> {
        match self.value(name)? {
            Value::Layer(index) => Ok(index),
            Value::Shape(_) => Err(self.family.refusal(format!("its value {name:?} is not a layer"))),
        }
    }

    fn initializer(&self, name: &str) -> Option<&'a TensorProto> {
        self.graph.initializer.iter().find(|tensor| tensor.name.as_deref() == Some(name))
    }

    /// The shape that a constant gives, by the side in its last place.
    fn size_in(&self, tensor: Option<&TensorProto>) -> Option<Value> {
        let (tensor, whole) =
            (tensor.filter(|tensor| tensor.data_type == Some(DataType::INT64))?, self.family.side?);
        let side = match &tensor.raw_data {
            Some(raw) => i64::from_le_bytes(*raw.borrow().last_chunk()?),
            None => *tensor.int64_data.last()?,
        };
        let is_its = |stride: &usize| (whole / stride) as i64 == side;
        (0..=LARGEST_STRIDE.ilog2()).map(|level| 1 << level).find(is_its).map(Value::Shape)
    }

    fn add(&mut self, node: &NodeProto) -> Result<Value> {
        let kind = node.op_type.as_deref().unwrap_or_default();
        let unexpected = || self.family.refusal(format!("it has an unexpected {kind:?} layer"));
        if kind == "Constant" {
            return self
                .size_in(attribute(node, "value").and_then(|value| value.t.as_ref()))
                .ok_or_else(unexpected);
        }
        // The sides come last in a shape.
        let main_input = if kind == "Concat" { node.input.last() } else { node.input.first() };
        match (kind, self.value(main_input.map_or("", String::as_str))?) {
            ("Shape", Value::Layer(source)) => Ok(Value::Shape(self.layers[source].stride)),
            ("Gather" | "Unsqueeze" | "Slice" | "Cast" | "Concat", shape @ Value::Shape(_)) => Ok(shape),
            (_, Value::Shape(_)) => Err(unexpected()),
            ("Concat", _) if attribute(node, "axis").and_then(|axis| axis.i) == Some(1) => {
                let first = self.layer(&node.input[0])?;
                let joined = node.input[1..].iter().try_fold(first, |joined, name| {
                    let layer = self.pair(Operation::Concat, joined, self.layer(name)?)?;
                    self.push(kind, layer)
                });
                joined.map(Value::Layer)
            }
            (_, Value::Layer(source)) => self.add_layer(node, kind, source).map(Value::Layer),
        }
    }

    /// Returns the layer that holds the node's result.
    fn add_layer(&mut self, node: &NodeProto, kind: &str, source: usize) -> Result<usize> {
        let input = |at: usize| node.input.get(at).map_or("", String::as_str);
        let Layer { channels, stride, .. } = self.layers[source];
        let is_last =
            |name: &String| self.graph.output.iter().any(|output| output.name.as_ref() == Some(name));
        let layer = match kind {
            // These only present the outputs, which their readers take as the convolutions leave them.
            "Reshape" | "Identity" => return Ok(source),
            "Transpose" if integers(node, "perm", &[]) == [0, 2, 3, 1] => return Ok(source),
            "Sigmoid" if node.output.iter().all(is_last) => return Ok(source),
            "Relu" if self.readers_of(input(0)) == 1 && !self.layers[source].weights.is_empty() => {
                self.layers[source].floor = 0.0;
                return Ok(source);
            }
            "Conv" => self.convolution(node, source)?,
            "MaxPool" if source > 0 && halves(node) => {
                Layer::new(Operation::Pool, source, channels, stride * 2)
            }
            // The factor is not read: it must be 2 for the shapes to agree when the result is added to another layer.
            "Resize" | "Upsample" if stride > 1 && text(node, "mode", "nearest") == "nearest" => {
                Layer::new(Operation::Double, source, channels, stride / 2)
            }
            "Resize" if source > 0 && is_bilinear(node) => match self.value(input(3))? {
                Value::Shape(wanted) if wanted <= stride => {
                    Layer::new(Operation::Bilinear, source, channels, wanted)
                }
                _ => return Err(self.family.refusal("it resizes to an unexpected size")),
            },
            "Add" => self.pair(Operation::Add, source, self.layer(input(1))?)?,
            _ => return Err(self.family.refusal(format!("it has an unexpected {kind:?} layer"))),
        };
        self.push(kind, layer)
    }

    fn push(&mut self, kind: &str, layer: Layer) -> Result<usize> {
        if !self.family.operations.contains(&layer.operation) {
            return Err(self.family.refusal(format!("it has an unexpected kind of {kind:?} layer")));
        }
        if layer.stride > LARGEST_STRIDE || layer.channels > MOST_CHANNELS || self.layers.len() == MOST_LAYERS
        {
            return Err(self.family.refusal("it has too many layers or channels"));
        }
        self.layers.push(layer);
        Ok(self.layers.len() - 1)
    }

    /// The sum of two layers, or their channels side by side.
    fn pair(&self, operation: Operation, first: usize, second: usize) -> Result<Layer> {
        let (Layer { channels, stride, .. }, other) = (&self.layers[first], &self.layers[second]);
        let is_sum = operation == Operation::Add;
        if first == 0 || second == 0 || other.stride != *stride || (is_sum && other.channels != *channels) {
            return Err(self.family.refusal("it joins values of different shapes"));
        }
        let channels = if is_sum { *channels } else { channels + other.channels };
        Ok(Layer { second: Some(second), ..Layer::new(operation, first, channels, *stride) })
    }

    fn readers_of(&self, name: &str) -> usize {
        self.graph.node.iter().flat_map(|node| &node.input).filter(|&input| input == name).count()
    }

    fn tensor(&self, node: &NodeProto, at: usize) -> Result<(&'a [i64], Buffer<f32>)> {
        let tensor = node.input.get(at).and_then(|name| self.initializer(name));
        let tensor = tensor.filter(|tensor| tensor.data_type == Some(DataType::FLOAT));
        let tensor = tensor.ok_or_else(|| self.family.refusal("a convolution has no float weights"))?;
        let raw = tensor.raw_data.as_ref().map(|raw| raw.borrow());
        let mut values =
            self.run.buffer(raw.as_ref().map_or(tensor.float_data.len(), |raw| raw.len() / 4))?;
        match raw {
            Some(raw) => values
                .iter_mut()
                .zip(raw.as_chunks().0)
                .for_each(|(to, &bytes)| *to = f32::from_le_bytes(bytes)),
            None => values.copy_from_slice(&tensor.float_data),
        }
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
        let ((shape, given), (_, given_bias)) = (self.tensor(node, 1)?, self.tensor(node, 2)?);
        let (input, channels) = (&self.layers[source], given_bias.len());
        let unexpected =
            || self.family.refusal(format!("it has an unexpected convolution of shape {shape:?}"));
        let (
            &[outputs, inputs, side @ (1 | 3), other_side],
            &[dilation @ 1..=LARGEST_DILATION, other_dilation],
        ) = (shape, integers(node, "dilations", &[1; 2]))
        else {
            return Err(unexpected());
        };
        let is_regular = (side, dilation) == (other_side, other_dilation)
            && outputs == channels as i64
            && (1..=MOST_CHANNELS).contains(&channels)
            && integers(node, "pads", &[0; 4]) == [side / 2 * dilation; 4];
        let takes_all = inputs == input.channels as i64;
        let (operation, step) = match (source, side, dilation, integers(node, "strides", &[1; 2])) {
            _ if !is_regular => return Err(unexpected()),
            (0, 3, 1, [2, 2]) if takes_all => (Operation::Stem, 2),
            (1.., 1, 1, [1, 1]) if takes_all => (Operation::Pointwise, 1),
            (1.., 3, 1, [1, 1]) if inputs == 1 && channels == input.channels => (Operation::Depthwise, 1),
            (_, 3, _, [1, 1]) if takes_all => (Operation::Dense, 1),
            _ => return Err(unexpected()),
        };
        let mut layer = Layer::new(operation, source, channels, input.stride * step);
        if (operation, input.operation) == (Operation::Dense, Operation::Concat) {
            // It reads both halves where they lie, so that they need not be copied.
            (layer.source, layer.second) = (input.source, input.second);
        }
        // The file holds the taps of each channel together. The kernels take the channels of each tap together,
        // source after source, for a block of outputs at a time.
        let (inputs, taps) = (inputs as usize, (side * side) as usize);
        let (terms, first) = (inputs * taps, inputs.min(self.layers[layer.source].channels));
        let position = |term: usize| match term.checked_sub(first * taps) {
            None => term % first * taps + term / first,
            Some(term) => (first + term % (inputs - first)) * taps + term / (inputs - first),
        };
        (layer.dilation, layer.weights) = (dilation as usize, self.run.buffer(layer.depth() * terms)?);
        for (at, lanes) in layer.weights.chunks_exact_mut(LANES).enumerate() {
            let of_term = given[at / terms * LANES * terms + position(at % terms)..].iter().step_by(terms);
            lanes.iter_mut().zip(of_term).for_each(|(to, &weight)| *to = weight);
        }
        layer.bias = self.run.buffer(layer.depth())?;
        layer.bias[..channels].copy_from_slice(&given_bias);
        Ok(layer)
    }
}

fn attribute<'a>(node: &'a NodeProto, name: &str) -> Option<&'a AttributeProto> {
    node.attribute.iter().find(|attribute| attribute.name.as_deref() == Some(name))
}

fn integers<'a>(node: &'a NodeProto, name: &str, default: &'a [i64]) -> &'a [i64] {
    attribute(node, name).map_or(default, |attribute| &attribute.ints)
}

fn text<'a>(node: &'a NodeProto, name: &str, default: &'a str) -> &'a str {
    attribute(node, name).map_or(default, |attribute| attribute.s.as_deref().unwrap_or_default())
}

fn halves(pool: &NodeProto) -> bool {
    integers(pool, "kernel_shape", &[]) == [2; 2]
        && integers(pool, "strides", &[]) == [2; 2]
        && integers(pool, "pads", &[0; 4]) == [0; 4]
}

/// With pixel centres at halves.
fn is_bilinear(resize: &NodeProto) -> bool {
    text(resize, "mode", "nearest") == "linear"
        && matches!(
            text(resize, "coordinate_transformation_mode", "half_pixel"),
            "half_pixel" | "pytorch_half_pixel"
        )
}
