#include "linear/lines/line_system.hpp"

#include <algorithm>

#include "core/collective.hpp"

namespace steadfast {

template <class T, int Most, class RecordOf, class Visit>
void LineSystem::for_each_record(int count, const RecordOf& record_of, const Visit& visit) const {
  std::vector<T> sent(lent_cells_.size() * count + 1);
  std::vector<T> received(rows_of_remote_.size() * count + 1);
  for (std::size_t k = 0; k < lent_cells_.size(); ++k) record_of(lent_cells_[k], &sent[k * count]);
  remote_.start_fetch(sent.data(), received.data(), count);
  for (int cell = 0; cell < static_cast<int>(rows_of_owned_.size()); ++cell) {
    if (rows_of_owned_[cell] < 0) continue;
    std::array<T, Most> record;
    record_of(cell, record.data());
    visit(rows_of_owned_[cell], record.data());
  }
  remote_.finish_fetch(sent.data(), received.data(), count);
  for (std::size_t k = 0; k < rows_of_remote_.size(); ++k) visit(rows_of_remote_[k], &received[k * count]);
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
  for_each_record<PetscInt, StencilOperator::most_slots>(
      slots, along_lines, [&](int row, const PetscInt* record) { std::copy_n(record, slots, &columns[row * slots]); });
  std::vector<int> starts(rows + 1);
  for (int row = 0; row <= rows; ++row) starts[row] = row * slots;
  places_ = shared_.connect(starts, columns);
}

void LineSystem::find_rows(const Layout& layout, const Lines& lines, PetscInt first) {
  std::vector<PetscSFNode> leaves;
  rows_of_owned_.assign(layout.owned_cells, -1);
  std::vector<bool> is_own(shared_.line_starts.back());
  for (const Patch& patch : layout.patches) {
    patch.frame.for_each_cell([&](int cell, int /*k*/) {
      const auto row = lines.number(patch.cell(cell % patch.box.ni, cell / patch.box.ni)) - first;
      if (row < 0 || row >= std::ssize(is_own)) return;
      rows_of_owned_[patch.first_cell + cell] = static_cast<int>(row);
      is_own[row] = true;
    });
  }
  for (int row = 0; row < shared_.line_starts.back(); ++row) {
    if (!is_own[row]) {
      const Owned owner = layout.partition.owner(lines.cell_of(first + row));
      leaves.push_back({owner.rank, owner.cell});
      rows_of_remote_.push_back(row);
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

void LineSystem::set_rows(std::span<const int> rows, int slots, const float* blocks) {
  BlockMatrix& matrix = shared_.matrix;
  with_best_isa([&](auto isa) {
    kernels::set_rows<isa>(matrix.view(), static_cast<int>(rows.size()), rows.data(), slots, places_.data(), blocks);
  });
  const int entries = matrix.n * matrix.n;
  for (std::size_t k = 0; direction_ && k < rows.size(); ++k) {
    if (rows[k] < 0) continue;
    float* diagonal = matrix.block(matrix.place_of(rows[k], rows[k]));
    const float* along_i = blocks + (k * slots + self_i_slot) * entries;
    for (int entry = 0; entry < entries; ++entry)
      diagonal[entry] = direction_ == 0 ? along_i[entry] : diagonal[entry] - along_i[entry];
  }
}

void LineSystem::update(const StencilOperator& stencil, const std::vector<float>& mass) {
  BlockMatrix& matrix = shared_.matrix;
  const int n = matrix.n;
  const int record = stencil.slots() * n * n;
  std::vector<float> sent;
  sent.reserve(lent_cells_.size() * record + 1);
  stencil.for_each_row([&](int first, int width, const float* blocks) {
    const std::span<const int> rows(&rows_of_owned_[first], width);
    set_rows(rows, stencil.slots(), blocks);
    for (int i = 0; i < width; ++i) {
      if (rows[i] < 0) sent.insert(sent.end(), blocks + i * record, blocks + (i + 1) * record);
    }
  });
  std::vector<float> received(rows_of_remote_.size() * record + 1);
  remote_.fetch(sent.data(), received.data(), record);
  set_rows(rows_of_remote_, stencil.slots(), received.data());

  CellVector on_rows = shared_.make_vector();
  with_block_size(n, [&]<int N>() {
    for_each_record<float, N>(
        N, [&](int cell, float* entries) { std::copy_n(&mass[cell * N], N, entries); },
        [&](int row, const float* entries) { std::copy_n(entries, N, &on_rows[row * padded(N)]); });
  });
  for (int row = 0; row < shared_.rows(); ++row) {
    float* diagonal = matrix.block(matrix.place_of(row, row));
    for (int e = 0; e < n; ++e) diagonal[e * n + e] += on_rows[row * padded(n) + e];
  }
}

void LineSystem::gather(Vec from, const std::vector<float>& factors, CellVector& to) {
  const Reading values(from);
  with_block_size(shared_.matrix.n, [&]<int N>() {
    const auto scaled = [&](int cell, float* record) {
      for (int e = 0; e < N; ++e) record[e] = static_cast<float>(values[cell * N + e]) * factors[cell * N + e];
    };
    for_each_record<float, N>(N, scaled, [&](int row, const float* record) {
      for (int e = 0; e < N; ++e) to[row * padded(N) + e] = record[e];
    });
  });
}

void LineSystem::scatter(const CellVector& from, Vec to) {
  const Writing values(to);
  with_block_size(shared_.matrix.n, [&]<int N>() {
    const auto copy = [&](const std::vector<int>& rows, auto* records) {
      for (std::size_t k = 0; k < rows.size(); ++k) {
        if (rows[k] < 0) continue;
        for (int e = 0; e < N; ++e) records[k * N + e] = from[rows[k] * padded(N) + e];
      }
    };
    std::vector<float> sent(rows_of_remote_.size() * N + 1);
    std::vector<float> received(lent_cells_.size() * N + 1);
    copy(rows_of_owned_, values.data());
    copy(rows_of_remote_, sent.data());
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
