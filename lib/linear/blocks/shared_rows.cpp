#include "linear/blocks/shared_rows.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "core/collective.hpp"

namespace steadfast {
namespace {

/// Finds the owner of a row from its global number.
class Owners {
 public:
  Owners(MPI_Comm comm, int own_rows) : firsts_(gathered(comm, std::vector<PetscInt>{own_rows})) {
    std::exclusive_scan(firsts_.begin(), firsts_.end(), firsts_.begin(), PetscInt{0});
  }

  PetscInt first_of(int rank) const { return firsts_[rank]; }

  std::vector<PetscSFNode> of(std::span<const PetscInt> numbers) const {
    std::vector<PetscSFNode> nodes;
    for (const PetscInt number : numbers) {
      const auto owner = std::ranges::upper_bound(firsts_, number) - 1;
      nodes.push_back({static_cast<int>(owner - firsts_.begin()), number - *owner});
    }
    return nodes;
  }

 private:
  std::vector<PetscInt> firsts_;
};

/// A block of a row, as its owner holds it.
struct Entry {
  PetscInt column = -1;  ///< global; negative where a row has no more blocks
  PetscInt place = 0;
};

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

}  // namespace

std::vector<int> SharedRows::connect(const std::vector<int>& starts, const std::vector<PetscInt>& columns) {
  const int count = rows();
  const Owners owners(comm, count);
  first_number = owners.first_of(rank_of(comm));

  std::copy_if(columns.begin(), columns.end(), std::back_inserter(ghosts),
               [&](PetscInt number) { return number >= 0 && !is_own(number); });
  std::sort(ghosts.begin(), ghosts.end());
  ghosts.erase(std::unique(ghosts.begin(), ghosts.end()), ghosts.end());
  if (size_of(comm) > 1) halo = StarForest(comm, count, owners.of(ghosts));

  std::vector<int> places(columns.size(), -1);
  matrix.columns.reserve(columns.size());
  for (int row = 0; row < count; ++row) {
    for (int p = starts[row]; p < starts[row + 1]; ++p) {
      if (columns[p] < 0) continue;
      places[p] = static_cast<int>(
          is_own(columns[p]) ? columns[p] - first_number
                             : count + (std::lower_bound(ghosts.begin(), ghosts.end(), columns[p]) - ghosts.begin()));
      matrix.columns.push_back(places[p]);
    }
    matrix.close_row();
    for (int p = starts[row]; p < starts[row + 1]; ++p) {
      if (places[p] >= 0) places[p] = matrix.place_of(row, places[p]);
    }
  }
  matrix.allocate();
  return places;
}

void SharedRows::add_overlap(int layers) {
  has_overlap = size_of(comm) > 1 && layers > 0;
  if (!has_overlap) return;
  const Owners owners(comm, rows());
  const int own_blocks = matrix.starts.back();
  std::size_t longest = 0;
  for (int row = 0; row < rows(); ++row) longest = std::max(longest, matrix.row(row).size());
  const int width = static_cast<int>(reduced(comm, static_cast<double>(longest), MPI_MAX));
  std::vector<Entry> own(static_cast<std::size_t>(rows()) * width);
  for (int row = 0; row < rows(); ++row) {
    for (int place = matrix.starts[row]; place < matrix.starts[row + 1]; ++place)
      own[row * width + place - matrix.starts[row]] = {global_number(matrix.columns[place]), place};
  }

  std::map<PetscInt, int> ghost_columns;
  for (const PetscInt ghost : ghosts) ghost_columns.emplace(ghost, rows() + ghost_columns.size());
  std::vector<PetscSFNode> originals;
  for (int layer = 0; layer < layers; ++layer) {
    const std::vector<PetscSFNode> sources = owners.of(std::span(ghosts).subspan(matrix.rows() - rows()));
    std::vector<Entry> copied(sources.size() * width);
    StarForest(comm, rows(), sources).fetch(own.data(), copied.data(), width);
    std::set<PetscInt> next_layer;
    for (const auto& [column, place] : copied) {
      if (column >= 0 && !is_own(column) && !ghost_columns.contains(column)) next_layer.insert(column);
    }
    for (const PetscInt ghost : next_layer) ghost_columns.emplace(ghost, rows() + ghost_columns.size());
    ghosts.insert(ghosts.end(), next_layer.begin(), next_layer.end());

    for (std::size_t row = 0; row < sources.size(); ++row) {
      std::map<int, PetscInt> places;  // by our column
      for (const auto& [column, place] : std::span(copied).subspan(row * width, width)) {
        if (column >= 0)
          places[is_own(column) ? static_cast<int>(column - first_number) : ghost_columns[column]] = place;
      }
      for (const auto& [column, place] : places) {
        matrix.columns.push_back(column);
        originals.push_back({sources[row].rank, place});
      }
      matrix.close_row();
    }
  }
  matrix.allocate();
  halo = StarForest(comm, rows(), owners.of(ghosts));
  overlap = StarForest(comm, own_blocks, originals);
}

void SharedRows::fill_overlap() {
  if (has_overlap) overlap.fetch(matrix.block(0), matrix.block(matrix.starts[rows()]), matrix.n * matrix.n);
}

void SharedRows::fill_ghosts(CellVector& x) const {
  const int width = padded(matrix.n);
  if (size_of(comm) > 1) halo.fetch(x.data(), x.data() + static_cast<std::ptrdiff_t>(rows()) * width, width);
}

void SharedRows::return_ghosts(CellVector& x) const {
  if (size_of(comm) == 1) return;
  const int width = padded(matrix.n);
  const std::ptrdiff_t own = static_cast<std::ptrdiff_t>(rows()) * width;
  std::vector<double> sums(x.begin(), x.end());  // PetscSF cannot add in single precision
  halo.add_back(sums.data() + own, sums.data(), width);
  std::copy_n(sums.begin(), own, x.begin());
  std::fill(x.begin() + own, x.end(), 0.0F);
}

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
  const PetscInt first_number = Owners(fine.comm, count).first_of(rank_of(fine.comm));
  std::vector<PetscInt> numbers(fine.rows() + fine.ghosts.size() + 1);  // global, of each row's and ghost's parent
  for (int row = 0; row < fine.rows(); ++row) numbers[row] = first_number + result.parents[row];
  if (size_of(fine.comm) > 1) fine.halo.fetch(numbers.data(), numbers.data() + fine.rows(), 1);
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
  const auto joined_starts = [&](std::vector<int> own) {
    std::adjacent_difference(own.begin(), own.end(), own.begin());
    std::vector<int> starts = gathered(fine.comm, std::vector(own.begin() + 1, own.end()));
    starts.insert(starts.begin(), 0);
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    return starts;
  };
  std::vector<PetscInt> columns;
  for (const int column : fine.matrix.columns) columns.push_back(fine.global_number(column));
  Aggregation result;
  result.coarse.matrix.n = fine.matrix.n;
  result.coarse.line_starts = joined_starts(fine.line_starts);
  const std::vector<int> starts = joined_starts(fine.matrix.starts);
  result.places = result.coarse.connect(starts, gathered(fine.comm, columns));
  return result;
}

}  // namespace steadfast
