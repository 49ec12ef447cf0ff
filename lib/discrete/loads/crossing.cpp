#include "discrete/loads/crossing.hpp"

#include "core/collective.hpp"
#include "discrete/residual/system.hpp"

namespace steadfast {

std::vector<Crossing> crossings_of(const Residual& residual, Vec state) {
  const KernelContext& context = residual.view(state).context;
  std::vector<Crossing> own;
  with_system(context, [&]<class Sys>(Sys /*system*/) {
    for (const BoundaryFace& face : residual.geometry().boundary.faces) {
      if (face.owned < 0 || face.segment.condition->is_wall) continue;
      const State<double> w = Cell<Sys, double>::at(context.fields, face.cell).w;
      const double outward = normal_velocity(w, face.normal());
      own.push_back({face.segment.condition, face.geometry.normal, w.rho * outward * face.geometry.area,
                     outward / context.constants.speed,
                     Sys::Medium::compressible ? outward / Sys::Medium::sound_speed(w, outward) : 0});
    }
  });
  return gathered(residual.layout().comm, own);
}

}  // namespace steadfast
