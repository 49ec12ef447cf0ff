#include <algorithm>
#include <numeric>

#include "core/collective.hpp"
#include "linear/blocks/shared_rows.hpp"

namespace steadfast {
namespace {

/// Whether a line lies beside the one before it, cell for cell.
bool follows(const SharedRows& fine, int line) {
  const std::vector<int>& starts = fine.line_starts;
  const auto touches = [&](int row, int column) {
    const auto columns = fine.matrix.row(row);
    return std::find(columns.begin(), columns.end(), column) != columns.end();
  };
  return starts[line + 1] - starts[line] == starts[line] - starts[line - 1] &&
         touches(starts[line], starts[line - 1]) && touches(starts[line + 1] - 1, starts[line] - 1);
}

/// The global number of each row and ghost, after `own` has numbered the rows from 0 on each rank.
std::vector<PetscInt> global_numbers(const SharedRows& fine, const std::vector<int>& own, int count) {
  const std::vector<PetscInt> counts = gathered(fine.comm, std::vector<PetscInt>{count});
  const PetscInt first = std::accumulate(counts.begin(), counts.begin() + rank_of(fine.comm), PetscInt{0});
  std::vector<PetscInt> numbers(fine.rows() + fine.ghosts.size() + 1);
  for (int row = 0; row < fine.rows(); ++row) numbers[row] = first + own[row];
  if (counts.size() > 1) fine.halo.fetch(numbers.data(), numbers.data() + fine.rows(), 1);
  return numbers;
}

}  // namespace

Aggregation aggregate(const SharedRows& fine, int unknowns) {
  Aggregation result;
  SharedRows& coarse = result.coarse;
  coarse.comm = fine.comm;
  coarse.matrix.n = unknowns;
  result.parents.resize(fine.rows());
  for (int line = 0, joined = 0, first = 0; line < fine.lines(); ++line, ++joined) {
    const int length = fine.line_starts[line + 1] - fine.line_starts[line];
    if (line == 0 || joined == 2 || !follows(fine, line)) {
      joined = 0;
      first = coarse.line_starts.back();
      coarse.line_starts.push_back(first + (length + 1) / 2);
    }
    for (int k = 0; k < length; ++k) result.parents[fine.line_starts[line] + k] = first + k / 2;
  }

  const int count = coarse.line_starts.back();
  const std::vector<PetscInt> numbers = global_numbers(fine, result.parents, count);
  std::vector<int> starts(count + 1);
  for (int row = 0; row < fine.rows(); ++row)
    starts[result.parents[row] + 1] += static_cast<int>(fine.matrix.row(row).size());
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<int> filled = starts;
  std::vector<PetscInt> columns(starts.back());
  result.places.resize(columns.size());
  for (int row = 0; row < fine.rows(); ++row) {
    for (int p = fine.matrix.starts[row]; p < fine.matrix.starts[row + 1]; ++p) {
      result.places[p] = filled[result.parents[row]]++;
      columns[result.places[p]] = numbers[fine.matrix.columns[p]];
    }
  }
  const std::vector<int> merged = coarse.connect(starts, columns);
  for (int& place : result.places) place = merged[place];
  return result;
}

Aggregation replicate(const SharedRows& fine) {
  const auto lengths_of = [](const std::vector<int>& starts) {
    std::vector<int> lengths(starts.size() - 1);
    for (std::size_t k = 0; k < lengths.size(); ++k) lengths[k] = starts[k + 1] - starts[k];
    return lengths;
  };
  std::vector<PetscInt> columns;
  for (const int column : fine.matrix.columns) columns.push_back(fine.global_number(column));
  const auto starts_of = [&](const std::vector<int>& own) {
    std::vector<int> starts = gathered(fine.comm, own);
    starts.insert(starts.begin(), 0);
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    return starts;
  };
  Aggregation result;
  result.coarse.matrix.n = fine.matrix.n;
  result.coarse.line_starts = starts_of(lengths_of(fine.line_starts));
  const std::vector<int> starts = starts_of(lengths_of(fine.matrix.starts));
  result.places = result.coarse.connect(starts, gathered(fine.comm, columns));
  return result;
}

}  // namespace steadfast
