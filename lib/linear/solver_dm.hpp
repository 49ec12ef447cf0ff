#pragma once

#include <deque>

#include "discrete/jacobian/jacobians.hpp"

namespace steadfast {

/// The DM of one SNES, TS or KSP, through which PETSc's own multigrid and field splits see the grid. The layout's
/// DMDA cannot serve: its matrices and colours know no cuts, it coarsens only sizes that halve, and PETSc keeps a
/// solver's callbacks in its DM, so no two solvers may share one.
class SolverDm {
 public:
  explicit SolverDm(const Residual& residual);
  SolverDm(const SolverDm&) = delete;
  SolverDm& operator=(const SolverDm&) = delete;

  operator DM() const { return dm_; }

  /// Its matrices get the pattern of the first-order Jacobian, in place of the exact one's.
  void use_compact_pattern() { is_compact_ = true; }

 private:
  /// What a DM stands for: some of the unknowns, on this rank's cells of the grid or of a coarser one.
  struct Part {
    SolverDm& owner;
    std::vector<Extent> patches;
    std::vector<std::string> fields;
    std::vector<double> perimeters;  ///< on a coarser grid, the sum over a cell's children

    static const Part& of(DM dm);
    PetscInt size() const { return static_cast<PetscInt>(fields.size() * perimeters.size()); }
    /// The coarser grid joins 2x2 cells. At the end of a row or a column of odd length it takes a single one.
    std::vector<Extent> coarser_patches() const;
    std::vector<int> parents() const;
  };

  MPI_Comm comm() const { return residual_.layout().comm; }
  // These give PETSc objects that the caller owns.
  DM make_dm(Part part);
  DM coarsened(const Part& fine);
  Mat transfer(const Part& coarse, const Part& fine, bool restricts) const;
  Mat matrix_of(DM dm) const;
  void select(const Part& whole, std::span<const PetscInt> fields, IS* places, DM* dm);
  void split(const Part& whole, PetscInt* count, char*** names, IS** places, DM** dms);

  const Residual& residual_;
  bool is_compact_ = false;
  std::deque<Part> parts_;
  Handle<DM, DMDestroy> dm_;
};

}  // namespace steadfast
