#include "linear/line_system.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "linear/lines.hpp"

namespace steadfast {

template <class T, class Visit>
void LineSystem::for_each_record(const T* owned, int count, const Visit& visit) const {
  const bool parallel = size_of(shared_.comm) > 1;
  std::vector<T> received(rows_of_remote_.size() * count + 1);
  if (parallel) remote_.start_fetch(owned, received.data(), count);
  for (std::size_t cell = 0; cell < rows_of_owned_.size(); ++cell) {
    if (rows_of_owned_[cell] >= 0) visit(rows_of_owned_[cell], owned + cell * count);
  }
  if (parallel) remote_.finish_fetch(owned, received.data(), count);
  for (std::size_t leaf = 0; leaf < rows_of_remote_.size(); ++leaf)
    visit(rows_of_remote_[leaf], &received[leaf * count]);
}

LineSystem::LineSystem(const StencilOperator& stencil, int axis, bool one_direction)
    : axis_(axis), one_direction_(one_direction) {
  const Discretization& grid = stencil.grid();
  const Partition& partition = grid.partition();
  const Lines lines(partition.cells(), grid.segments(), axis);
  const int rank = rank_of(grid.comm());
  const int ranks = size_of(grid.comm());
  const auto first_line = [&](int r) {
    const PetscInt total = lines.first_number(lines.count());
    return r == ranks ? lines.count() : lines.line_of(static_cast<PetscInt>(static_cast<double>(total) * r / ranks));
  };
  const PetscInt first = lines.first_number(first_line(rank));
  for (int line = first_line(rank); line < first_line(rank + 1); ++line) {
    shared_.line_starts.push_back(static_cast<int>(lines.first_number(line + 1) - first));
  }
  const int rows = shared_.line_starts.back();
  shared_.comm = grid.comm();
  shared_.matrix.n = grid.unknowns();

  const Box& box = grid.box();
  std::vector<PetscSFNode> leaves;
  rows_of_owned_.assign(box.size(), -1);
  for (int row = 0; row < rows; ++row) {
    const Index cell = lines.cell_of(first + row);
    const Index local{cell[0] - box.i0, cell[1] - box.j0};
    if (local[0] >= 0 && local[0] < box.ni && local[1] >= 0 && local[1] < box.nj) {
      rows_of_owned_[local[1] * box.ni + local[0]] = row;
    } else {
      const Owned owner = partition.owner(cell);
      leaves.push_back({owner.rank, owner.cell});
      rows_of_remote_.push_back(row);
    }
  }
  if (ranks > 1) remote_ = StarForest(grid.comm(), box.size(), leaves);

  const int slots = stencil.slots();
  std::vector<PetscInt> columns(static_cast<std::size_t>(rows) * slots);
  for_each_record(stencil.columns().data(), slots, [&](int row, const PetscInt* numbers) {
    for (int slot = 0; slot < slots; ++slot) {
      const bool is_other_axis = one_direction && slot != self_slot && (slot - low_i_slot) / 2 != axis;
      columns[row * slots + slot] =
          numbers[slot] < 0 || is_other_axis ? -1 : lines.number(partition.cell_of(numbers[slot]));
    }
  });
  std::vector<int> starts(rows + 1);
  for (int row = 0; row <= rows; ++row) starts[row] = row * slots;
  places_ = shared_.connect(starts, columns);
}

void LineSystem::update(const StencilOperator& stencil, const std::vector<float>& mass) {
  BlockMatrix& matrix = shared_.matrix;
  const int n = matrix.n;
  const int slots = stencil.slots();
  for_each_record(stencil.blocks().data(), slots * n * n, [&](int row, const float* blocks) {
    std::fill(matrix.block(matrix.starts[row]), matrix.block(matrix.starts[row + 1]), 0.0F);
    matrix.add(blocks, {&places_[static_cast<std::size_t>(row) * slots], static_cast<std::size_t>(slots)});
    if (!one_direction_) return;
    float* diagonal = matrix.block(matrix.place_of(row, row));
    const float* along_i = blocks + self_i_slot * n * n;
    for (int entry = 0; entry < n * n; ++entry)
      diagonal[entry] = axis_ == 0 ? along_i[entry] : diagonal[entry] - along_i[entry];
  });
  for_each_record(mass.data(), n, [&](int row, const float* entries) {
    float* diagonal = matrix.block(matrix.place_of(row, row));
    for (int e = 0; e < n; ++e) diagonal[e * n + e] += entries[e];
  });
}

void LineSystem::gather(Vec from, const std::vector<float>& factors, CellVector& to) {
  const int n = shared_.matrix.n;
  const Reading values(from);
  std::vector<float> scaled(values.size());
  for (std::size_t k = 0; k < scaled.size(); ++k) scaled[k] = static_cast<float>(values[k]) * factors[k];
  for_each_record(scaled.data(), n, [&](int row, const float* record) {
    for (int e = 0; e < n; ++e) to[row * padded(n) + e] = record[e];
  });
}

void LineSystem::scatter(const CellVector& from, Vec to) {
  const int n = shared_.matrix.n;
  const Writing values(to);
  const auto copy = [&](const std::vector<int>& rows, double* records) {
    for (std::size_t k = 0; k < rows.size(); ++k) {
      for (int e = 0; e < n && rows[k] >= 0; ++e) records[k * n + e] = from[rows[k] * padded(n) + e];
    }
  };
  copy(rows_of_owned_, values.data());
  if (size_of(shared_.comm) == 1) return;
  std::vector<double> sent(rows_of_remote_.size() * n + 1);
  copy(rows_of_remote_, sent.data());
  remote_.put_back(sent.data(), values.data(), n);
}

std::vector<float> perimeters_of(const Discretization& grid) {
  std::vector<float> perimeters;
  for (const double weight : grid.cell_metric(weight_plane))
    perimeters.insert(perimeters.end(), grid.unknowns(), static_cast<float>(1 / weight));
  return perimeters;
}

}  // namespace steadfast
