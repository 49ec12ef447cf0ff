#include "linear/preconditioner.hpp"

#include <petsc/private/pcimpl.h>  // a registered type fills in its own table; PETSc has no other way

#include "core/petsc.hpp"

namespace steadfast {
namespace {

Preconditioner& inner(PC pc) { return *static_cast<Preconditioner*>(pc->data); }

template <std::unique_ptr<Preconditioner> (*Make)()>
PetscErrorCode create(PC created) {
  created->ops->setup = [](PC pc) { return guarded([&] { inner(pc).set_up(pc->pmat); }); };
  created->ops->apply = [](PC pc, Vec x, Vec y) { return guarded([&] { inner(pc).apply(x, y); }); };
  created->ops->applytranspose = [](PC pc, Vec x, Vec y) { return guarded([&] { inner(pc).apply_transpose(x, y); }); };
  created->ops->setfromoptions = [](PC pc, auto /*items*/) {
    return guarded([&] { inner(pc).read_options(prefix_of(pc)); });
  };
  created->ops->view = [](PC pc, PetscViewer viewer) {
    return guarded([&] {
      if (is_type(viewer, PETSCVIEWERASCII))
        check(PetscViewerASCIIPrintf(viewer, "  %s\n", inner(pc).describe().c_str()));
    });
  };
  created->ops->destroy = [](PC pc) {
    return guarded([&] { delete static_cast<Preconditioner*>(std::exchange(pc->data, nullptr)); });
  };
  return guarded([&] { created->data = Make().release(); });
}

}  // namespace

void register_preconditioners() {
  check(PCRegister("linemg", create<make_line_multigrid>));
  check(PCRegister("linegs", create<make_line_gauss_seidel_pc>));
  check(PCRegister("beamwarming", create<make_beam_warming_pc>));
  check(PCRegister("bandlu", create<make_band_lu>));
}

bool reads_stencil(const std::string& type) { return type == "linemg" || type == "linegs" || type == "beamwarming"; }

}  // namespace steadfast
