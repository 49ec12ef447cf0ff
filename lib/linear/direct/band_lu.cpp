#include <fmt/format.h>

#include <numbers>
#include <numeric>

#include "core/collective.hpp"
#include "linear/direct/band_matrix.hpp"
#include "linear/preconditioner.hpp"
#include "linear/stencil_operator.hpp"

namespace steadfast {
namespace {

using OwnedIS = Handle<IS, ISDestroy>;

/// Calls visit(row, column, value) for each entry of a sequential BAIJ matrix.
template <class Visit>
void for_each_entry(Mat matrix, const Visit& visit) {
  PetscInt rows = 0;
  const PetscInt* starts = nullptr;
  const PetscInt* columns = nullptr;
  double* values = nullptr;
  PetscBool done = PETSC_FALSE;
  const PetscInt n = query(MatGetBlockSize, matrix);
  check(MatSeqBAIJGetArray(matrix, &values));
  check(MatGetRowIJ(matrix, 0, PETSC_FALSE, PETSC_TRUE, &rows, &starts, &columns, &done));
  const double* value = values;
  for (PetscInt row = 0; row < rows; ++row) {
    for (PetscInt place = starts[row]; place < starts[row + 1]; ++place) {
      for (PetscInt c = columns[place] * n; c < (columns[place] + 1) * n; ++c) {
        for (PetscInt r = row * n; r < (row + 1) * n; ++r) visit(r, c, *value++);
      }
    }
  }
  check(MatRestoreRowIJ(matrix, 0, PETSC_FALSE, PETSC_TRUE, &rows, &starts, &columns, &done));
  check(MatSeqBAIJRestoreArray(matrix, &values));
}

/// The place in the band of each unknown of the whole grid.
std::vector<PetscInt> places_on_grid(const Residual& residual, PetscInt unknowns) {
  const BandOrder order(residual);
  const Layout& layout = residual.layout();
  const int n = layout.unknowns;
  std::vector<PetscInt> places(unknowns);
  for (PetscInt cell = 0; cell < unknowns / n; ++cell)
    std::iota(&places[cell * n], &places[cell * n] + n, order.number(layout.partition.cell_of(cell).index) * n);
  return places;
}

/// A sub-domain's matrix comes without a grid, and several blocks have no common lines. Reverse Cuthill-McKee finds its
/// short direction from the pattern.
std::vector<PetscInt> places_from_pattern(Mat matrix, PetscInt unknowns) {
  std::vector<PetscInt> places(unknowns);
  if (unknowns == 0) return places;
  OwnedIS rows;
  OwnedIS columns;
  check(MatGetOrdering(matrix, MATORDERINGRCM, rows.out(), columns.out()));
  const PetscInt n = unknowns / query(ISGetLocalSize, rows);
  const PetscInt* order = nullptr;
  check(ISGetIndices(rows, &order));
  for (PetscInt place = 0; place < unknowns; ++place) places[order[place / n] * n + place % n] = place;
  check(ISRestoreIndices(rows, &order));
  return places;
}

/// All of a matrix on the first rank, and none of it on the others, in the format BAIJ.
OwnedMat on_first_rank(Mat matrix, PetscInt unknowns) {
  OwnedIS wanted;
  check(ISCreateStride(PETSC_COMM_SELF, unknowns, 0, 1, wanted.out()));
  check(ISSetBlockSize(wanted, query(MatGetBlockSize, matrix)));
  IS indices = wanted;
  Mat* parts = nullptr;
  check(MatCreateSubMatrices(matrix, 1, &indices, &indices, MAT_INITIAL_MATRIX, &parts));
  OwnedMat whole;
  check(MatConvert(parts[0], MATSEQBAIJ, MAT_INITIAL_MATRIX, whole.out()));
  check(MatDestroySubMatrices(1, &parts));
  return whole;
}

/// Riggins's banded direct solver (1988, chapter V), with LAPACK's blocked routines in place of his vector loops.
/// It is sequential: of several ranks, the first does the work.
class BandLu : public Preconditioner {
 public:
  void read_options(const std::string& prefix) override {
    is_single_ = flag_option(prefix, "-pc_bandlu_single", is_single_);
  }

  void set_up(Mat matrix) override {
    MPI_Comm comm = PetscObjectComm(reinterpret_cast<PetscObject>(matrix));
    PetscInt unknowns = 0;
    if (rank_of(comm) == 0) check(MatGetSize(matrix, &unknowns, nullptr));
    const OwnedMat copy = is_type(matrix, MATSEQBAIJ) ? OwnedMat() : on_first_rank(matrix, unknowns);
    Mat whole = copy != nullptr ? copy : matrix;
    if (!single_ && !double_) {
      const StencilOperator* stencil = StencilOperator::find(matrix);
      places_ = stencil != nullptr && stencil->layout().is_one_rectangle()
                    ? places_on_grid(stencil->residual(), unknowns)
                    : places_from_pattern(whole, unknowns);
      for_each_entry(whole, [&](PetscInt row, PetscInt column, double /*value*/) {
        half_width_ = std::max(half_width_, std::abs(places_[row] - places_[column]));
      });
    }
    collectively(comm, [&] {
      if (is_single_) factor(whole, single_);
      is_single_ = is_single_ && is_accurate(whole);
      if (is_single_) return;
      single_.reset();
      factor(whole, double_);
    });
  }

  void apply(Vec residual, Vec correction) override { solve(residual, correction, false); }
  void apply_transpose(Vec residual, Vec correction) override { solve(residual, correction, true); }

  std::string describe() const override {
    return fmt::format("banded LU of order {} and half width {}, in {} precision", places_.size(), half_width_,
                       is_single_ ? "single" : "double");
  }

 private:
  template <class Band>
  void factor(Mat whole, std::optional<Band>& band) const {
    if (band) {
      band->entries().clear();
    } else {
      band.emplace(static_cast<PetscInt>(places_.size()), half_width_);
    }
    for_each_entry(whole, [&](PetscInt row, PetscInt column, double value) {
      band->entries()(places_[row], places_[column]) = value;
    });
    band->factor();
  }

  /// Whether the factors find a known solution again, with both smooth and rough parts, well enough to precondition.
  bool is_accurate(Mat whole) const {
    constexpr double largest_error = 0.03;
    OwnedVec known;
    OwnedVec found;
    check(MatCreateVecs(whole, known.out(), found.out()));
    double count = 0;
    for (double& entry : Writing(known)) {
      entry = std::numbers::phi * ++count;
      entry -= std::floor(entry);
    }
    check(MatMult(whole, known, found));
    solve_in_place(Writing(found));
    check(VecAXPY(found, -1, known));
    return norm_of(found) <= largest_error * norm_of(known);
  }

  void transfer(Vec from, Vec to, ScatterMode mode) const {
    check(VecScatterBegin(scatter_, from, to, INSERT_VALUES, mode));
    check(VecScatterEnd(scatter_, from, to, INSERT_VALUES, mode));
  }

  void solve(Vec residual, Vec correction, bool transposed) {
    if (scatter_ == nullptr) check(VecScatterCreateToZero(residual, scatter_.out(), whole_.out()));
    transfer(residual, whole_, SCATTER_FORWARD);
    solve_in_place(Writing(whole_), transposed);
    transfer(whole_, correction, SCATTER_REVERSE);
  }

  void solve_in_place(std::span<double> x, bool transposed = false) const {
    std::vector<double> ordered(x.size());
    for (std::size_t k = 0; k < x.size(); ++k) ordered[places_[k]] = x[k];
    if (single_) {
      transposed ? single_->solve_transposed(ordered) : single_->solve(ordered);
    } else {
      double_->solve(ordered, transposed);
    }
    for (std::size_t k = 0; k < x.size(); ++k) x[k] = ordered[places_[k]];
  }

  bool is_single_ = false;  ///< until a matrix proves too ill-conditioned for it
  std::vector<PetscInt> places_;
  PetscInt half_width_ = 0;
  std::optional<SingleBand> single_;
  std::optional<BandMatrix> double_;
  Handle<VecScatter, VecScatterDestroy> scatter_;
  OwnedVec whole_;
};

}  // namespace

std::unique_ptr<Preconditioner> make_band_lu() { return std::make_unique<BandLu>(); }

}  // namespace steadfast
