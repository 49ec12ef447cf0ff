#include "linear/blocks/block_matrix.hpp"

#include <algorithm>
#include <utility>

namespace steadfast {
namespace {

std::vector<int> inverse_of(const std::vector<int>& permutation) {
  std::vector<int> inverse(permutation.size());
  for (int k = 0; k < std::ssize(permutation); ++k) inverse[permutation[k]] = k;
  return inverse;
}

}  // namespace

int BlockMatrix::place_of(int r, int column) const {
  int place = starts[r];
  while (columns[place] != column) ++place;
  return place;
}

void BlockMatrix::close_row() {
  const auto first = columns.begin() + starts.back();
  std::sort(first, columns.end());
  columns.erase(std::unique(first, columns.end()), columns.end());
  starts.push_back(static_cast<int>(columns.size()));
}

BlockMatrix BlockMatrix::permuted(const std::vector<int>& cells) const {
  const std::vector<int> numbers = inverse_of(cells);
  BlockMatrix result;
  result.n = n;
  for (const int cell : cells) {
    for (const int column : row(cell)) result.columns.push_back(column < rows() ? numbers[column] : column);
    result.close_row();
  }
  return result;
}

void BlockMatrix::residual(int first, int last, const CellVector& b, const CellVector& x, CellVector& result) const {
  with_best_isa(
      [&](auto isa) { kernels::block_residual<isa>(view(), first, last, b.data(), x.data(), result.data()); });
}

void BlockMatrix::subtract_transposed(int first, int last, const CellVector& x, CellVector& result) const {
  with_best_isa([&](auto isa) { kernels::subtract_transposed<isa>(view(), first, last, x.data(), result.data()); });
}

void BlockMatrix::add(const float* from, int size, std::span<const int> places) {
  with_best_isa([&](auto isa) {
    kernels::add_blocks<isa>(n, static_cast<int>(places.size()), from, size, places.data(), values.data());
  });
}

BlockIlu::BlockIlu(const BlockMatrix& matrix, int fill, const std::function<bool(int, int)>& keep, bool is_halved) {
  const int rows = matrix.rows();
  lower_.n = upper_.n = rest_.n = matrix.n;
  lower_.is_halved = upper_.is_halved = rest_.is_halved = is_halved;
  const auto last_column = std::max_element(matrix.columns.begin(), matrix.columns.end());
  if (rows > 0) where_.assign(*last_column + 1, -1);

  struct Entry {
    int column, level;
  };
  std::vector<Entry> uppers;
  std::vector<int> upper_starts{0};
  std::vector<Entry> row;
  for (int r = 0; r < rows; ++r) {
    row.clear();
    for (const int column : matrix.row(r)) {
      if (keep(r, column)) row.push_back({column, 0});
    }
    std::size_t p = 0;
    for (; row[p].column < r; ++p) {
      const Entry pivot = row[p];
      lower_.columns.push_back(pivot.column);
      std::size_t at = p;
      for (int u = upper_starts[pivot.column]; pivot.level < fill && u < upper_starts[pivot.column + 1]; ++u) {
        const Entry made{uppers[u].column, pivot.level + uppers[u].level + 1};
        if (made.level > fill) continue;
        while (at < row.size() && row[at].column < made.column) ++at;
        if (at == row.size() || row[at].column != made.column) row.insert(row.begin() + at, made);
        row[at].level = std::min(row[at].level, made.level);
      }
    }
    lower_.starts.push_back(static_cast<int>(lower_.columns.size()));
    uppers.insert(uppers.end(), row.begin() + p + 1, row.end());
    upper_starts.push_back(static_cast<int>(uppers.size()));
  }
  // The nearest column comes last, since its value is the last to be known.
  for (int r = rows - 1; r >= 0; --r) {
    for (int u = upper_starts[r + 1] - 1; u >= upper_starts[r]; --u) upper_.columns.push_back(uppers[u].column);
    upper_.columns.push_back(r);
    upper_.starts.push_back(static_cast<int>(upper_.columns.size()));
  }
  lower_.allocate();
  upper_.allocate();
}

void BlockIlu::keep_rest(const BlockMatrix& matrix) {
  const int rows = matrix.rows();
  const auto upper_row = [&](int r) { return upper_.row(rows - 1 - r); };
  std::vector<int> seen_in(where_.size(), -1);
  for (int r = 0; r < rows; ++r) {
    for (const int column : lower_.row(r)) seen_in[column] = r;
    for (const int column : upper_row(r)) seen_in[column] = r;
    const auto include = [&](std::span<const int> columns) {
      for (const int column : columns) {
        if (std::exchange(seen_in[column], r) != r) rest_.columns.push_back(column);
      }
    };
    include(matrix.row(r));
    for (const int pivot : lower_.row(r)) include(upper_row(pivot));
    rest_.starts.push_back(static_cast<int>(rest_.columns.size()));
  }
  rest_.allocate();
  pivots_.clear();
}

/// Eliminating with rounded rows would be unstable along a line. Few rows are needed at any time, so they share room.
void BlockIlu::plan_work() {
  const int rows = lower_.rows();
  std::vector<int> last_use(rows);
  std::size_t widest_row = 0, widest_upper = 0;
  for (int r = 0; r < rows; ++r) {
    last_use[r] = r;
    for (const int pivot : lower_.row(r)) last_use[pivot] = r;
    const std::size_t upper = upper_.row(rows - 1 - r).size();
    widest_upper = std::max(widest_upper, upper);
    widest_row = std::max(widest_row, lower_.row(r).size() + upper + (rest_.rows() > 0 ? rest_.row(r).size() : 0));
  }
  auto end = static_cast<int>(widest_row);
  std::vector<int> unused;
  pivots_.reserve(rows);
  for (int r = 0; r < rows; ++r) {
    for (const int pivot : lower_.row(r)) {
      if (last_use[pivot] == r) unused.push_back(pivots_[pivot]);
    }
    if (unused.empty()) unused.push_back(std::exchange(end, end + static_cast<int>(widest_upper)));
    pivots_.push_back(unused.back());
    if (last_use[r] > r) unused.pop_back();
  }
  work_.resize(static_cast<std::size_t>(end) * lower_.n * padded(lower_.n));
}

void BlockIlu::renumber(const std::vector<int>& order) {
  plan_work();
  for (BlockMatrix* part : {&lower_, &upper_, &rest_}) {
    for (int& column : part->columns) column = column < std::ssize(order) ? order[column] : column;
  }
  lower_.order = rest_.order = order;
  turns_ = inverse_of(order);
}

void BlockIlu::factor(const BlockMatrix& matrix) {
  if (pivots_.empty()) plan_work();
  const FactorSpace space{where_.data(), work_.data(), turns_.empty() ? nullptr : turns_.data(), pivots_.data()};
  with_best_isa([&](auto isa) { kernels::block_factor<isa>(matrix.view(), view(), space); });
}

void BlockIlu::solve(int first, int last, CellVector& x) const {
  with_best_isa([&](auto isa) { kernels::block_solve<isa>(view(), first, last, x.data()); });
}

void BlockIlu::sweep(const CellVector& b, const CellVector& x, CellVector& next) const {
  with_best_isa([&](auto isa) { kernels::block_sweep<isa>(view(), b.data(), x.data(), next.data()); });
}

void BlockIlu::solve_transposed(int first, int last, CellVector& x) const {
  with_best_isa([&](auto isa) { kernels::block_solve_transposed<isa>(view(), first, last, x.data()); });
}

}  // namespace steadfast
