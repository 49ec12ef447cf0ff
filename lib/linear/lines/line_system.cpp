#include "linear/lines/line_system.hpp"

#include <algorithm>

#include "core/collective.hpp"

namespace steadfast {

template <class T, class Visit>
void LineSystem::for_each_kept_cell(T* records, int pitch, const Visit& visit) const {
  constexpr std::size_t ahead = 32;  // the records lie too far apart for the processor to guess
  for (std::size_t k = 0; k < kept_cells_.size(); ++k) {
    if (k + ahead < kept_cells_.size())
      __builtin_prefetch(records + std::ptrdiff_t{kept_cells_[k + ahead].second} * pitch);
    visit(kept_cells_[k].first, records + std::ptrdiff_t{kept_cells_[k].second} * pitch);
  }
}

template <class T, class RecordOf>
void LineSystem::fill_records(T* records, int pitch, const RecordOf& record_of) const {
  std::vector<T> sent(lent_cells_.size() * pitch + 1);
  std::vector<T> received(rows_of_remote_.size() * pitch + 1);
  for (std::size_t k = 0; k < lent_cells_.size(); ++k) record_of(lent_cells_[k], &sent[k * pitch]);
  remote_.start_fetch(sent.data(), received.data(), pitch);
  for_each_kept_cell(records, pitch, record_of);
  remote_.finish_fetch(sent.data(), received.data(), pitch);
  for (std::size_t k = 0; k < rows_of_remote_.size(); ++k)
    std::copy_n(&received[k * pitch], pitch, records + std::ptrdiff_t{rows_of_remote_[k]} * pitch);
}

LineSystem::LineSystem(const StencilOperator& stencil, std::optional<int> direction) : direction_(direction) {
  const Layout& layout = stencil.layout();
  const Partition& partition = layout.partition;
  Lines lines(partition.blocks(), layout.segments, direction ? std::vector{*direction} : partition.line_axes());
  const int rank = rank_of(layout.comm);
  const int ranks = size_of(layout.comm);
  if (!layout.is_one_rectangle()) sort_by_owner(lines, partition);
  const auto first_line = [&](int r) {
    if (r == ranks) return lines.count();
    const auto even = static_cast<PetscInt>(layout.cell_count() * r / ranks);
    return lines.line_of(layout.is_one_rectangle() ? even : partition.first_number(r));
  };
  const auto first = static_cast<PetscInt>(lines.first_number(first_line(rank)));
  for (int line = first_line(rank); line < first_line(rank + 1); ++line) {
    shared_.line_starts.push_back(static_cast<int>(lines.first_number(line + 1) - first));
  }
  shared_.comm = layout.comm;
  shared_.matrix.n = layout.unknowns;
  find_rows(layout, lines, first);

  const int rows = shared_.line_starts.back();
  const int slots = stencil.slots();
  const std::vector<PetscInt> numbers = stencil.columns();
  std::vector<PetscInt> columns(static_cast<std::size_t>(rows) * slots);
  const auto along_lines = [&](int cell, PetscInt* record) {
    for (int slot = 0; slot < slots; ++slot) {
      const PetscInt number = numbers[cell * slots + slot];
      const bool is_other_axis = direction && slot != self_slot && (slot - low_i_slot) / 2 != *direction;
      const PetscInt owned = number - layout.first_number;
      const int row = owned >= 0 && owned < layout.owned_cells ? rows_of_owned_[owned] : -1;
      record[slot] = number < 0 || is_other_axis ? -1
                     : row >= 0                  ? first + row
                                                 : static_cast<PetscInt>(lines.number(partition.cell_of(number)));
    }
  };
  fill_records(columns.data(), slots, along_lines);
  std::vector<int> starts(rows + 1);
  for (int row = 0; row <= rows; ++row) starts[row] = row * slots;
  places_ = shared_.connect(starts, columns);
}

void LineSystem::find_rows(const Layout& layout, const Lines& lines, PetscInt first) {
  std::vector<PetscSFNode> leaves;
  rows_of_owned_.assign(layout.owned_cells, -1);
  std::vector<int> cells_of_rows(shared_.rows(), -1);
  layout.for_each_index([&](const Patch& patch, int i, int j) {
    const auto row = lines.number(patch.cell(i, j)) - first;
    if (row < 0 || row >= shared_.rows()) return;
    rows_of_owned_[patch.owned(i, j)] = static_cast<int>(row);
    cells_of_rows[row] = patch.owned(i, j);
  });
  for (int row = 0; row < shared_.rows(); ++row) {
    if (cells_of_rows[row] >= 0) continue;
    leaves.push_back(layout.partition.owner(lines.cell_of(first + row)));
    rows_of_remote_.push_back(row);
  }
  constexpr int together = 4;
  kept_cells_.reserve(layout.owned_cells);
  for (const int start : rows_of_owned_) {
    const int group = start / together * together;
    if (start < 0 || std::any_of(&cells_of_rows[group], &cells_of_rows[start], [](int cell) { return cell >= 0; }))
      continue;
    for (int row = start; row < std::min(group + together, shared_.rows()); ++row) {
      if (cells_of_rows[row] >= 0) kept_cells_.emplace_back(cells_of_rows[row], row);
    }
  }
  std::vector<int> among_lent(layout.owned_cells);
  for (int cell = 0; cell < layout.owned_cells; ++cell) {
    among_lent[cell] = static_cast<int>(lent_cells_.size());
    if (rows_of_owned_[cell] < 0) lent_cells_.push_back(cell);
  }
  std::vector<int> roots(leaves.size() + 1);
  StarForest(layout.comm, layout.owned_cells, leaves).fetch(among_lent.data(), roots.data(), 1);
  for (std::size_t k = 0; k < leaves.size(); ++k) leaves[k].index = roots[k];
  remote_ = StarForest(layout.comm, static_cast<int>(lent_cells_.size()), leaves);
}

void LineSystem::set_rows(std::span<const int> rows, int slots, const float* blocks, const float* mass) {
  BlockMatrix& matrix = shared_.matrix;
  with_best_isa([&](auto isa) {
    kernels::set_rows<isa>(matrix.view(), static_cast<int>(rows.size()), rows.data(), slots, places_.data(), blocks);
  });
  const int n = matrix.n;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    if (rows[k] < 0) continue;
    float* diagonal = matrix.block(matrix.place_of(rows[k], rows[k]));
    if (direction_) {
      const float* along_i = blocks + (k * slots + self_i_slot) * n * n;
      for (int entry = 0; entry < n * n; ++entry)
        diagonal[entry] = direction_ == 0 ? along_i[entry] : diagonal[entry] - along_i[entry];
    }
    for (int e = 0; e < n; ++e) diagonal[e * n + e] += mass[k * n + e];
  }
}

void LineSystem::update(const StencilOperator& stencil, const std::vector<float>& mass) {
  const int n = shared_.matrix.n;
  const int record = stencil.slots() * n * n;
  std::vector<float> sent, sent_mass;
  sent.reserve(lent_cells_.size() * record + 1);
  sent_mass.reserve(lent_cells_.size() * n + 1);
  stencil.for_each_row([&](int first, int width, const float* blocks) {
    const std::span<const int> rows(&rows_of_owned_[first], width);
    const float* of_row = &mass[first * n];
    set_rows(rows, stencil.slots(), blocks, of_row);
    for (int i = 0; i < width; ++i) {
      if (rows[i] >= 0) continue;
      sent.insert(sent.end(), blocks + i * record, blocks + (i + 1) * record);
      sent_mass.insert(sent_mass.end(), of_row + i * n, of_row + (i + 1) * n);
    }
  });
  std::vector<float> received(rows_of_remote_.size() * record + 1), received_mass(rows_of_remote_.size() * n + 1);
  remote_.fetch(sent.data(), received.data(), record);
  remote_.fetch(sent_mass.data(), received_mass.data(), n);
  set_rows(rows_of_remote_, stencil.slots(), received.data(), received_mass.data());
}

void LineSystem::gather(Vec from, const std::vector<float>& factors, CellVector& to) {
  const Reading values(from);
  with_block_size(shared_.matrix.n, [&]<int N>() {
    fill_records(to.data(), padded(N), [&](int cell, float* __restrict record) {
      for (int e = 0; e < N; ++e) record[e] = static_cast<float>(values[cell * N + e]) * factors[cell * N + e];
    });
  });
}

void LineSystem::scatter(const CellVector& from, Vec to) {
  const Writing values(to);
  with_block_size(shared_.matrix.n, [&]<int N>() {
    std::vector<float> sent(rows_of_remote_.size() * N + 1);
    std::vector<float> received(lent_cells_.size() * N + 1);
    for_each_kept_cell(from.data(), padded(N),
                       [&](int cell, const float* record) { std::copy_n(record, N, &values[cell * N]); });
    for (std::size_t k = 0; k < rows_of_remote_.size(); ++k)
      std::copy_n(&from[rows_of_remote_[k] * padded(N)], N, &sent[k * N]);
    remote_.put_back(sent.data(), received.data(), N);
    for (std::size_t k = 0; k < lent_cells_.size(); ++k) std::copy_n(&received[k * N], N, &values[lent_cells_[k] * N]);
  });
}

void LineSystem::scatter_transposed(Vec from, CellVector& to) {
  std::ranges::fill(to, 0.0F);
  gather(from, std::vector<float>(rows_of_owned_.size() * shared_.matrix.n, 1), to);
}

void LineSystem::gather_transposed(const CellVector& from, const std::vector<float>& factors, Vec to) {
  scatter(from, to);
  const Writing values(to);
  std::ranges::transform(values, factors, values.begin(), std::multiplies());
}

}  // namespace steadfast
