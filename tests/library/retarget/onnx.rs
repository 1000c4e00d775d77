//! Writes small ONNX files.

fn varint(value: usize) -> Vec<u8> {
    if value < 128 { vec![value as u8] } else { [vec![value as u8 | 128], varint(value >> 7)].concat() }
}

pub fn field(number: usize, content: impl AsRef<[u8]>) -> Vec<u8> {
    [&varint(number << 3 | 2), &varint(content.as_ref().len()), content.as_ref()].concat()
}

pub fn integers(number: usize, values: &[usize]) -> Vec<u8> {
    values.iter().flat_map(|&value| [varint(number << 3), varint(value)].concat()).collect()
}

pub fn node(kind: &str, inputs: &[&str], output: &str, attributes: &[(&str, &[usize])]) -> Vec<u8> {
    let attributes: Vec<_> = attributes.iter().map(|(name, values)| (*name, integers(8, values))).collect();
    node_with(kind, inputs, output, &attributes)
}

/// Each attribute has its value encoded already.
pub fn node_with(kind: &str, inputs: &[&str], output: &str, attributes: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut node: Vec<u8> = inputs.iter().flat_map(|input| field(1, input)).collect();
    node.extend(attributes.iter().flat_map(|(name, value)| field(5, [&field(1, name), &value[..]].concat())));
    field(1, [node, field(2, output), field(4, kind)].concat())
}

pub fn tensor(name: &str, shape: &[usize], values: &[f32]) -> Vec<u8> {
    let raw: Vec<u8> = values.iter().flat_map(|value| value.to_le_bytes()).collect();
    field(5, [integers(1, shape), integers(2, &[1]), field(8, name), field(9, raw)].concat())
}
