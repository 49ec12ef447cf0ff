#include <fmt/core.h>

#include "core/collective.hpp"
#include "linear/band_matrix.hpp"
#include "linear/band_order.hpp"
#include "linear/preconditioner.hpp"
#include "linear/stencil_operator.hpp"

namespace steadfast {
namespace {

using OwnedIS = Handle<IS, ISDestroy>;

/// Calls visit(row, column, value) for each entry of a sequential matrix.
template <class Visit>
void for_each_entry(Mat matrix, const Visit& visit) {
  PetscInt rows = 0;
  check(MatGetSize(matrix, &rows, nullptr));
  for (PetscInt row = 0; row < rows; ++row) {
    PetscInt count = 0;
    const PetscInt* columns = nullptr;
    const double* values = nullptr;
    check(MatGetRow(matrix, row, &count, &columns, &values));
    for (PetscInt k = 0; k < count; ++k) visit(row, columns[k], values[k]);
    check(MatRestoreRow(matrix, row, &count, &columns, &values));
  }
}

/// The place in the band of each unknown of the whole grid.
std::vector<PetscInt> places_on_grid(const Discretization& grid, PetscInt unknowns) {
  const BandOrder order(grid);
  const int n = grid.unknowns();
  std::vector<PetscInt> places(unknowns);
  for (PetscInt k = 0; k < unknowns; ++k) places[k] = order.number(grid.partition().cell_of(k / n)) * n + k % n;
  return places;
}

/// A sub-domain's matrix comes without a grid. Reverse Cuthill-McKee finds its short direction from the pattern.
std::vector<PetscInt> places_from_pattern(Mat matrix, PetscInt unknowns) {
  std::vector<PetscInt> places(unknowns);
  if (unknowns == 0) return places;
  OwnedIS rows;
  OwnedIS columns;
  check(MatGetOrdering(matrix, MATORDERINGRCM, rows.out(), columns.out()));
  const PetscInt* order = nullptr;
  check(ISGetIndices(rows, &order));
  for (PetscInt place = 0; place < unknowns; ++place) places[order[place]] = place;
  check(ISRestoreIndices(rows, &order));
  return places;
}

/// All of a matrix on the first rank, and none of it on the others.
OwnedMat on_first_rank(Mat matrix, PetscInt unknowns) {
  OwnedIS wanted;
  check(ISCreateStride(PETSC_COMM_SELF, unknowns, 0, 1, wanted.out()));
  IS indices = wanted;
  Mat* parts = nullptr;
  check(MatCreateSubMatrices(matrix, 1, &indices, &indices, MAT_INITIAL_MATRIX, &parts));
  OwnedMat whole;
  check(MatDuplicate(parts[0], MAT_COPY_VALUES, whole.out()));
  check(MatDestroySubMatrices(1, &parts));
  return whole;
}

/// Riggins's banded direct solver (1988, chapter V), with LAPACK's blocked routines in place of his vector loops.
/// It is sequential: of several ranks, the first does the work.
class BandLu : public Preconditioner {
 public:
  void read_options(const char* /*prefix*/) override {}

  void set_up(Mat matrix) override {
    MPI_Comm comm = PetscObjectComm(reinterpret_cast<PetscObject>(matrix));
    PetscInt unknowns = 0;
    if (rank_of(comm) == 0) check(MatGetSize(matrix, &unknowns, nullptr));
    const OwnedMat gathered = size_of(comm) > 1 ? on_first_rank(matrix, unknowns) : OwnedMat();
    Mat whole = size_of(comm) > 1 ? gathered : matrix;
    if (band_) {
      band_->clear();
    } else {
      const StencilOperator* stencil = StencilOperator::find(matrix);
      places_ = stencil != nullptr ? places_on_grid(stencil->grid(), unknowns) : places_from_pattern(whole, unknowns);
      collectively(comm, [&] { band_.emplace(unknowns, half_width_of(whole)); });
    }
    for_each_entry(
        whole, [&](PetscInt row, PetscInt column, double value) { (*band_)(places_[row], places_[column]) = value; });
    band_->factor();
  }

  void apply(Vec residual, Vec correction) override {
    if (scatter_ == nullptr) check(VecScatterCreateToZero(residual, scatter_.out(), whole_.out()));
    transfer(residual, whole_, SCATTER_FORWARD);
    solve_in_place(Writing(whole_));
    transfer(whole_, correction, SCATTER_REVERSE);
  }

  std::string describe() const override {
    return band_ ? fmt::format("banded LU of order {} and half width {}", band_->order(), band_->half_width())
                 : "banded LU";
  }

 private:
  PetscInt half_width_of(Mat whole) const {
    PetscInt width = 0;
    for_each_entry(whole, [&](PetscInt row, PetscInt column, double /*value*/) {
      width = std::max(width, std::abs(places_[row] - places_[column]));
    });
    return width;
  }

  void transfer(Vec from, Vec to, ScatterMode mode) const {
    check(VecScatterBegin(scatter_, from, to, INSERT_VALUES, mode));
    check(VecScatterEnd(scatter_, from, to, INSERT_VALUES, mode));
  }

  void solve_in_place(std::span<double> x) const {
    std::vector<double> ordered(x.size());
    for (std::size_t k = 0; k < x.size(); ++k) ordered[places_[k]] = x[k];
    band_->solve(ordered);
    for (std::size_t k = 0; k < x.size(); ++k) x[k] = ordered[places_[k]];
  }

  std::vector<PetscInt> places_;
  std::optional<BandMatrix> band_;
  Handle<VecScatter, VecScatterDestroy> scatter_;
  OwnedVec whole_;
};

}  // namespace

std::unique_ptr<Preconditioner> make_band_lu() { return std::make_unique<BandLu>(); }

}  // namespace steadfast
