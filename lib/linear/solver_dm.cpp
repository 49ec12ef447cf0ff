#include "linear/solver_dm.hpp"

#include <fmt/ranges.h>
#include <petscdmshell.h>

#include <algorithm>

#include "core/error.hpp"

namespace steadfast {
namespace {

/// Unless the user gives a number of levels, multigrid stops at a grid of about this many cells.
constexpr double coarsest_cells = 200;

}  // namespace

const SolverDm::Part& SolverDm::Part::of(DM dm) {
  const Part* part = nullptr;
  check(DMShellGetContext(dm, &part));
  return *part;
}

std::vector<Extent> SolverDm::Part::coarser_patches() const {
  std::vector<Extent> coarser = patches;
  for (Extent& cells : coarser) cells = {(cells.ni + 1) / 2, (cells.nj + 1) / 2};
  return coarser;
}

std::vector<int> SolverDm::Part::parents() const {
  std::vector<int> result;
  for (const auto [ni, nj] : patches) {
    const int first = result.empty() ? 0 : result.back() + 1;
    for (int cell = 0; cell < ni * nj; ++cell) result.push_back(first + cell / ni / 2 * ((ni + 1) / 2) + cell % ni / 2);
  }
  return result;
}

SolverDm::SolverDm(const Residual& residual) : residual_(residual) {
  const Layout& layout = residual.layout();
  std::vector<Extent> patches;
  std::ranges::transform(layout.patches, std::back_inserter(patches), [](const Patch& patch) {
    return Extent{patch.box.ni, patch.box.nj};
  });
  *dm_.out() = make_dm({*this, patches, residual.equations().names_of_unknowns(), residual.geometry().perimeters()});
  check(DMSetRefineLevel(dm_, std::max(1, static_cast<int>(std::log2(layout.cell_count() / coarsest_cells) / 2))));
}

DM SolverDm::make_dm(Part part) {
  DM made = nullptr;
  check(DMShellCreate(comm(), &made));
  check(DMShellSetContext(made, &parts_.emplace_back(std::move(part))));
  check(DMShellSetCreateGlobalVector(made, [](DM dm, Vec* vector) {
    return guarded([&] {
      const Part& own = Part::of(dm);
      check(VecCreate(own.owner.comm(), vector));
      check(VecSetSizes(*vector, own.size(), PETSC_DETERMINE));
      check(VecSetBlockSize(*vector, static_cast<PetscInt>(own.fields.size())));
      check(VecSetType(*vector, VECSTANDARD));
      check(VecSetDM(*vector, dm));
    });
  }));
  check(DMShellSetCreateMatrix(
      made, [](DM dm, Mat* matrix) { return guarded([&] { *matrix = Part::of(dm).owner.matrix_of(dm); }); }));
  check(DMShellSetCoarsen(made, [](DM dm, MPI_Comm, DM* coarse) {
    return guarded([&] { *coarse = Part::of(dm).owner.coarsened(Part::of(dm)); });
  }));
  check(DMShellSetCreateInterpolation(made, [](DM coarse, DM fine, Mat* matrix, Vec* scales) {
    if (scales != nullptr) *scales = nullptr;
    return guarded([&] { *matrix = Part::of(fine).owner.transfer(Part::of(coarse), Part::of(fine), false); });
  }));
  check(DMShellSetCreateRestriction(made, [](DM coarse, DM fine, Mat* matrix) {
    return guarded([&] { *matrix = Part::of(fine).owner.transfer(Part::of(coarse), Part::of(fine), true); });
  }));
  check(DMShellSetCreateSubDM(made, [](DM dm, PetscInt count, const PetscInt* fields, IS* places, DM* sub) {
    return guarded([&] { Part::of(dm).owner.select(Part::of(dm), {fields, fields + count}, places, sub); });
  }));
  check(DMShellSetCreateFieldDecomposition(made, [](DM dm, PetscInt* count, char*** names, IS** places, DM** dms) {
    return guarded([&] { Part::of(dm).owner.split(Part::of(dm), count, names, places, dms); });
  }));
  return made;
}

DM SolverDm::coarsened(const Part& fine) {
  Part coarse{*this, fine.coarser_patches(), fine.fields, {}};
  const std::vector<int> parents = fine.parents();
  coarse.perimeters.resize(parents.back() + 1);
  for (int cell = 0; cell < std::ssize(fine.perimeters); ++cell)
    coarse.perimeters[parents[cell]] += fine.perimeters[cell];
  return make_dm(std::move(coarse));
}

/// A cell takes its parent's correction, and a parent takes the sum of its children's net fluxes. Galerkin's coarse
/// operator is then an upwind scheme again, which it is not with a linear interpolation.
Mat SolverDm::transfer(const Part& coarse, const Part& fine, bool restricts) const {
  const Part& rows = restricts ? coarse : fine;
  const Part& columns = restricts ? fine : coarse;
  const auto n = static_cast<PetscInt>(fine.fields.size());
  Mat matrix = nullptr;
  check(MatCreate(comm(), &matrix));
  check(MatSetSizes(matrix, rows.size(), columns.size(), PETSC_DETERMINE, PETSC_DETERMINE));
  check(MatSetBlockSize(matrix, n));
  check(MatSetType(matrix, MATAIJ));
  check(MatSeqAIJSetPreallocation(matrix, restricts ? 4 : 1, nullptr));
  check(MatMPIAIJSetPreallocation(matrix, restricts ? 4 : 1, nullptr, 0, nullptr));
  const std::vector<int> parents = fine.parents();
  PetscInt first_row = 0;
  PetscInt first_column = 0;
  check(MatGetOwnershipRange(matrix, &first_row, nullptr));
  check(MatGetOwnershipRangeColumn(matrix, &first_column, nullptr));
  for (int cell = 0; cell < std::ssize(fine.perimeters); ++cell) {
    const int parent = parents[cell];
    const double weight = restricts ? fine.perimeters[cell] / coarse.perimeters[parent] : 1;
    const PetscInt row = first_row + n * (restricts ? parent : cell);
    const PetscInt column = first_column + n * (restricts ? cell : parent);
    for (PetscInt e = 0; e < n; ++e) check(MatSetValue(matrix, row + e, column + e, weight, INSERT_VALUES));
  }
  finish_assembly(matrix);
  return matrix;
}

Mat SolverDm::matrix_of(DM dm) const {
  if (dm != dm_) {
    throw InputError(
        "PETSc's multigrid has only Galerkin's coarse operators here; give -pc_mg_galerkin with that solver's "
        "prefix, or use solver.method multigrid, which discretises the coarse grids anew");
  }
  return make_matrix(residual_.layout(), pattern_of(residual_, is_compact_), query(DMGetMatType, dm)).release();
}

void SolverDm::select(const Part& whole, std::span<const PetscInt> fields, IS* places, DM* dm) {
  Part part{*this, whole.patches, {}, whole.perimeters};
  for (const PetscInt field : fields) {
    if (field < 0 || field >= std::ssize(whole.fields)) {
      throw InputError("-pc_fieldsplit: there is no field {}; counted from 0, the fields are {}", field,
                       fmt::join(whole.fields, ", "));
    }
    part.fields.push_back(whole.fields[field]);
  }
  if (places != nullptr) {
    PetscInt end = whole.size();
    MPI_Scan(MPI_IN_PLACE, &end, 1, MPIU_INT, MPI_SUM, comm());
    std::vector<PetscInt> numbers;
    for (PetscInt first = end - whole.size(); first < end; first += static_cast<PetscInt>(whole.fields.size())) {
      for (const PetscInt field : fields) numbers.push_back(first + field);
    }
    check(ISCreateGeneral(comm(), part.size(), numbers.data(), PETSC_COPY_VALUES, places));
    check(ISSetBlockSize(*places, static_cast<PetscInt>(fields.size())));
  }
  if (dm != nullptr) *dm = make_dm(std::move(part));
}

void SolverDm::split(const Part& whole, PetscInt* count, char*** names, IS** places, DM** dms) {
  const auto n = static_cast<PetscInt>(whole.fields.size());
  if (count != nullptr) *count = n;
  if (names != nullptr) check(PetscMalloc1(n, names));
  if (places != nullptr) check(PetscMalloc1(n, places));
  if (dms != nullptr) check(PetscMalloc1(n, dms));
  for (PetscInt field = 0; field < n; ++field) {
    if (names != nullptr) check(PetscStrallocpy(whole.fields[field].c_str(), *names + field));
    select(whole, {&field, 1}, places != nullptr ? *places + field : nullptr, dms != nullptr ? *dms + field : nullptr);
  }
}

}  // namespace steadfast
