#include "linear/solver_dm.hpp"

#include <fmt/ranges.h>
#include <petscdmshell.h>

#include <algorithm>

#include "core/error.hpp"
#include "linear/callback.hpp"

namespace steadfast {
namespace {

/// Unless the user gives a number of levels, multigrid stops at a grid of about this many cells.
constexpr double coarsest_cells = 200;

}  // namespace

/// What a DM stands for: some of the unknowns, on this rank's cells of the grid or of a coarser one. The PETSc objects
/// that its members give are the caller's.
struct SolverDm::Part {
  SolverDm& owner;
  std::vector<Extent> patches;
  std::vector<std::string> fields;
  std::vector<double> perimeters;  ///< on a coarser grid, the sum over a cell's children

  static const Part& of(DM dm) { return owner_of<Part>(DMShellGetContext, dm); }
  MPI_Comm comm() const { return owner.residual_.layout().comm; }
  PetscInt size() const { return static_cast<PetscInt>(fields.size() * perimeters.size()); }

  DM make_dm() const {
    DM made = nullptr;
    check(DMShellCreate(comm(), &made));
    check(DMShellSetContext(made, &owner.parts_.emplace_back(*this)));
    check(DMShellSetCreateGlobalVector(made, [](DM dm, Vec* vector) {
      return guarded([&] {
        const Part& own = of(dm);
        check(VecCreate(own.comm(), vector));
        check(VecSetSizes(*vector, own.size(), PETSC_DETERMINE));
        check(VecSetBlockSize(*vector, static_cast<PetscInt>(own.fields.size())));
        check(VecSetType(*vector, VECSTANDARD));
        check(VecSetDM(*vector, dm));
      });
    }));
    check(DMShellSetCreateMatrix(made,
                                 [](DM dm, Mat* matrix) { return guarded([&] { *matrix = of(dm).matrix_of(dm); }); }));
    check(DMShellSetCoarsen(
        made, [](DM dm, MPI_Comm, DM* coarse) { return guarded([&] { *coarse = of(dm).coarsened().make_dm(); }); }));
    check(DMShellSetCreateInterpolation(made, [](DM coarse, DM fine, Mat* matrix, Vec* scales) {
      if (scales != nullptr) *scales = nullptr;
      return guarded([&] { *matrix = of(fine).transfer(of(coarse), false); });
    }));
    check(DMShellSetCreateRestriction(made, [](DM coarse, DM fine, Mat* matrix) {
      return guarded([&] { *matrix = of(fine).transfer(of(coarse), true); });
    }));
    check(DMShellSetCreateSubDM(made, [](DM dm, PetscInt count, const PetscInt* chosen, IS* places, DM* sub) {
      return guarded([&] { of(dm).select({chosen, chosen + count}, places, sub); });
    }));
    check(DMShellSetCreateFieldDecomposition(made, [](DM dm, PetscInt* count, char*** names, IS** places, DM** dms) {
      return guarded([&] { of(dm).split(count, names, places, dms); });
    }));
    return made;
  }

  /// The coarser grid joins 2x2 cells. At the end of a row or a column of odd length it takes a single one.
  std::vector<int> parents() const {
    std::vector<int> result;
    for (const auto [ni, nj] : patches) {
      const int first = result.empty() ? 0 : result.back() + 1;
      for (int cell = 0; cell < ni * nj; ++cell)
        result.push_back(first + cell / ni / 2 * ((ni + 1) / 2) + cell % ni / 2);
    }
    return result;
  }

  Part coarsened() const {
    const std::vector<int> parent_of = parents();
    Part coarse{owner, patches, fields, std::vector<double>(parent_of.back() + 1)};
    for (Extent& cells : coarse.patches) cells = {(cells.ni + 1) / 2, (cells.nj + 1) / 2};
    for (int cell = 0; cell < std::ssize(perimeters); ++cell) coarse.perimeters[parent_of[cell]] += perimeters[cell];
    return coarse;
  }

  /// A cell takes its parent's correction, and a parent takes the sum of its children's net fluxes. Galerkin's coarse
  /// operator is then an upwind scheme again, which it is not with a linear interpolation.
  Mat transfer(const Part& coarse, bool restricts) const {
    const Part& rows = restricts ? coarse : *this;
    const Part& columns = restricts ? *this : coarse;
    const auto n = static_cast<PetscInt>(fields.size());
    Mat matrix = nullptr;
    check(MatCreate(comm(), &matrix));
    check(MatSetSizes(matrix, rows.size(), columns.size(), PETSC_DETERMINE, PETSC_DETERMINE));
    check(MatSetBlockSize(matrix, n));
    check(MatSetType(matrix, MATAIJ));
    check(MatSeqAIJSetPreallocation(matrix, restricts ? 4 : 1, nullptr));
    check(MatMPIAIJSetPreallocation(matrix, restricts ? 4 : 1, nullptr, 0, nullptr));
    const std::vector<int> parent_of = parents();
    PetscInt first_row = 0;
    PetscInt first_column = 0;
    check(MatGetOwnershipRange(matrix, &first_row, nullptr));
    check(MatGetOwnershipRangeColumn(matrix, &first_column, nullptr));
    for (int cell = 0; cell < std::ssize(perimeters); ++cell) {
      const int parent = parent_of[cell];
      const double weight = restricts ? perimeters[cell] / coarse.perimeters[parent] : 1;
      const PetscInt row = first_row + n * (restricts ? parent : cell);
      const PetscInt column = first_column + n * (restricts ? cell : parent);
      for (PetscInt e = 0; e < n; ++e) check(MatSetValue(matrix, row + e, column + e, weight, INSERT_VALUES));
    }
    finish_assembly(matrix);
    return matrix;
  }

  Mat matrix_of(DM dm) const {
    if (dm != owner.dm_) {
      throw InputError(
          "PETSc's multigrid has only Galerkin's coarse operators here; give -pc_mg_galerkin with that solver's "
          "prefix, or use solver.method multigrid, which discretises the coarse grids anew");
    }
    return make_matrix(owner.residual_.layout(), pattern_of(owner.residual_, owner.is_compact_),
                       query(DMGetMatType, dm))
        .release();
  }

  void select(std::span<const PetscInt> chosen, IS* places, DM* dm) const {
    Part part{owner, patches, {}, perimeters};
    for (const PetscInt field : chosen) {
      if (field < 0 || field >= std::ssize(fields)) {
        throw InputError("-pc_fieldsplit: there is no field {}; counted from 0, the fields are {}", field,
                         fmt::join(fields, ", "));
      }
      part.fields.push_back(fields[field]);
    }
    if (places != nullptr) {
      PetscInt end = size();
      MPI_Scan(MPI_IN_PLACE, &end, 1, MPIU_INT, MPI_SUM, comm());
      std::vector<PetscInt> numbers;
      for (PetscInt first = end - size(); first < end; first += static_cast<PetscInt>(fields.size())) {
        for (const PetscInt field : chosen) numbers.push_back(first + field);
      }
      check(ISCreateGeneral(comm(), part.size(), numbers.data(), PETSC_COPY_VALUES, places));
      check(ISSetBlockSize(*places, static_cast<PetscInt>(chosen.size())));
    }
    if (dm != nullptr) *dm = part.make_dm();
  }

  void split(PetscInt* count, char*** names, IS** places, DM** dms) const {
    const auto n = static_cast<PetscInt>(fields.size());
    if (count != nullptr) *count = n;
    if (names != nullptr) check(PetscMalloc1(n, names));
    if (places != nullptr) check(PetscMalloc1(n, places));
    if (dms != nullptr) check(PetscMalloc1(n, dms));
    for (PetscInt field = 0; field < n; ++field) {
      if (names != nullptr) check(PetscStrallocpy(fields[field].c_str(), *names + field));
      select({&field, 1}, places != nullptr ? *places + field : nullptr, dms != nullptr ? *dms + field : nullptr);
    }
  }
};

SolverDm::SolverDm(const Residual& residual) : residual_(residual) {
  const Layout& layout = residual.layout();
  Part whole{*this, {}, residual.equations().names_of_unknowns(), residual.geometry().perimeters()};
  for (const Patch& patch : layout.patches) whole.patches.push_back({patch.box.ni, patch.box.nj});
  *dm_.out() = whole.make_dm();
  check(DMSetRefineLevel(dm_, std::max(1, static_cast<int>(std::log2(layout.cell_count() / coarsest_cells) / 2))));
}

SolverDm::~SolverDm() = default;

}  // namespace steadfast
