//! Clusters pictures by content.

use super::fingerprint::{Content, Fingerprint, similarity};

/// Keeps the time linear in the number of pictures.
const MOST_CLUSTERS: usize = 200;
const ROUNDS: usize = 2;

fn nearest(centres: &[Content], content: &Content) -> Option<(usize, f32)> {
    centres
        .iter()
        .map(|centre| similarity(centre, content))
        .enumerate()
        .max_by(|first, second| first.1.total_cmp(&second.1))
}

fn centre_of(fingerprints: &[Fingerprint], members: &[usize]) -> Content {
    let mut sums = [0.0f32; size_of::<Content>()];
    for &member in members {
        sums.iter_mut().zip(fingerprints[member].content).for_each(|(sum, value)| *sum += f32::from(value));
    }
    let length = sums.iter().map(|sum| sum * sum).sum::<f32>().sqrt();
    sums.map(|sum| (255.0 * sum / length).round() as u8)
}

/// The indices of each cluster, the largest first. A picture less like every cluster than `threshold` starts one.
pub fn clusters(fingerprints: &[Fingerprint], threshold: f32) -> Vec<Vec<usize>> {
    let mut members: Vec<Vec<usize>> = Vec::new();
    for _ in 0..ROUNDS {
        let mut centres: Vec<_> = members.iter().map(|members| centre_of(fingerprints, members)).collect();
        members = vec![Vec::new(); centres.len()];
        for (index, fingerprint) in fingerprints.iter().enumerate() {
            match nearest(&centres, &fingerprint.content) {
                Some((cluster, likeness)) if likeness >= threshold || centres.len() >= MOST_CLUSTERS => {
                    members[cluster].push(index)
                }
                _ => {
                    centres.push(fingerprint.content);
                    members.push(vec![index]);
                }
            }
        }
        members.retain(|members| !members.is_empty());
    }
    members.sort_by_key(|members| std::cmp::Reverse(members.len()));
    members
}
