//! What planning needs of a mask, from one pass over it.

use super::grid::{Grid, part_of};
use super::map_size;
use crate::error::Result;
use crate::pixels::Size;
use crate::run::{Buffer, Run};

pub(crate) struct Marks {
    /// 1 where a cell has a protected pixel; else -1 where it has one to remove; else 0.
    pub cells: Grid,
    /// For each column, and for each row, its protected pixels and those to remove.
    pub columns: Buffer<[u32; 2]>,
    pub rows: Buffer<[u32; 2]>,
}

impl Marks {
    pub fn new(run: Run, values: &[i8], (width, height): Size) -> Result<Self> {
        let size = map_size((width, height));
        let (mut cells, mut rows) = (Grid::from_fn(run, size, |_, _| 0.0)?, run.buffer::<[u32; 2]>(height)?);
        let (mut columns, mut flags) = (run.buffer::<[u32; 2]>(width)?, run.buffer::<[u8; 2]>(width)?);
        let mut counted = 0;
        for cell_y in 0..size.1 {
            flags.fill([0; 2]);
            for y in part_of(height, cell_y, size.1) {
                let (row, is_new) = (&values[y * width..][..width], y >= counted);
                counted = y + 1;
                run.report(y as f32 / height as f32)?;
                if row.iter().fold(0, |any, &mark| any | mark) == 0 {
                    continue;
                }
                let mut total = [0; 2];
                for ((&mark, flags), column) in row.iter().zip(&mut *flags).zip(&mut *columns) {
                    for (kind, is_marked) in [mark > 0, mark < 0].into_iter().enumerate() {
                        flags[kind] |= u8::from(is_marked);
                        column[kind] += u32::from(is_marked & is_new);
                        total[kind] += u32::from(is_marked);
                    }
                }
                rows[y] = total;
            }
            for (cell_x, cell) in cells.0.row_mut(cell_y).iter_mut().enumerate() {
                let has =
                    |kind: usize| flags[part_of(width, cell_x, size.0)].iter().any(|flags| flags[kind] != 0);
                *cell = if has(0) { 1.0 } else { -f32::from(has(1)) };
            }
        }
        Ok(Self { cells, columns, rows })
    }
}
