#include <fmt/format.h>

#include "config/table.hpp"
#include "physics/boundary/condition.hpp"

namespace steadfast {
namespace {

void declare_free_stream(OptionTable& table, FlowSettings& flow) {
  const auto compressible = [&] { return flow.fluid == Fluid::compressible; };
  const auto viscous = [&] { return flow.model->viscous; };
  const auto viscous_gas = [=] { return compressible() && viscous(); };

  table.add("flow.fluid", flow.fluid, "Whether the fluid is a perfect gas, or has a constant density.",
            Choices<Fluid>{{"compressible", Fluid::compressible}, {"incompressible", Fluid::incompressible}});
  Choices<Model> models = listed<Model>();
  std::erase_if(models, [](const Alternative<Model>& model) { return model.value->predicts_transition; });
  Option& model = table.add("flow.model", flow.model,
                            "The equations that are solved: those of inviscid, laminar or turbulent flow. A case with "
                            "a Reynolds number must give it.",
                            models);
  model.assign = [&flow, plain = model.assign](std::string_view text) {
    plain(text);
    flow.model_is_given = true;
  };
  table.add("flow.geometry", flow.geometry,
            "Whether the flow is planar, or axisymmetric about the x axis. The default is planar, unless the grid is "
            "that of a body of revolution.",
            Choices<FlowGeometry>{{"planar", FlowGeometry::planar}, {"axisymmetric", FlowGeometry::axisymmetric}});
  table.add("flow.mach", flow.mach, "The Mach number of the free stream. A compressible flow needs it.", inside(0, 50))
      .needs("a compressible flow.fluid", compressible);
  table.add("flow.alpha", flow.alpha, "The angle of attack in degrees, measured from the x axis.", between(-180, 180))
      .one_of("angle");
  table
      .add("flow.lift", flow.lift,
           "Find the angle of attack that gives this lift coefficient. It takes the place of flow.alpha.")
      .one_of("angle");
  table
      .add("flow.reynolds", flow.reynolds,
           "The Reynolds number per unit of the grid's length, which for a generated airfoil is the chord. A viscous "
           "model needs it.",
           above(0))
      .needs("a viscous flow.model", viscous);
  table
      .add("flow.temperature", flow.temperature,
           "The temperature of the free stream in kelvin. It is used only in Sutherland's law.", above(0))
      .needs("Sutherland's law in a viscous compressible flow",
             [&flow, viscous_gas] { return viscous_gas() && flow.viscosity == ViscosityLaw::sutherland; });
  table
      .add("flow.viscosity", flow.viscosity, "How the viscosity of a gas depends on its temperature.",
           Choices<ViscosityLaw>{{"sutherland", ViscosityLaw::sutherland}, {"constant", ViscosityLaw::constant}})
      .needs("a viscous flow.model", viscous);
  table.add("flow.prandtl", flow.prandtl, "The laminar Prandtl number.", above(0))
      .needs("a viscous compressible flow", viscous_gas);
}

void declare_turbulence(OptionTable& table, FlowSettings& flow) {
  const auto is_free = [&] { return flow.transition == Transition::free; };
  table
      .add("flow.nu-tilde", flow.turbulence.nu_tilde,
           "The Spalart-Allmaras variable in the free stream, over the laminar kinematic viscosity there.", above(0))
      .needs("flow.model spalart-allmaras and flow.transition none",
             [&flow, is_free] { return flow.model->name == "spalart-allmaras" && !is_free(); });
  table.add("flow.transition", flow.transition,
            "Whether the boundary layers are turbulent from their start, or begin laminar and turn turbulent where "
            "the e^N method predicts. Free transition needs flow.model spalart-allmaras.",
            Choices<Transition>{{"none", Transition::none}, {"free", Transition::free}});
  table
      .add("transition.intensity", flow.turbulence.intensity,
           "The turbulence intensity of the free stream, in percent. The default gives XFOIL's usual Ncrit of 9.",
           inside(0, 10))
      .needs("flow.transition free", is_free);
  table.add("transition.upper", flow.trips.upper,
            "The x/c of a trip on the upper surface: the layer turns turbulent there at the latest.", between(0, 1));
  table.add("transition.lower", flow.trips.lower, "The x/c of a trip on the lower surface.", between(0, 1));
  table
      .add("sst.production", flow.turbulence.production,
           "Whether SST produces turbulence from the strain rate, as NASA's SSTm, or from the vorticity, as SST-Vm.",
           Choices<SstProduction>{{"strain", SstProduction::strain}, {"vorticity", SstProduction::vorticity}})
      .needs("flow.model sst", [&] { return flow.model->name == "sst"; });
  table
      .add("sst.wall-omega", flow.turbulence.wall_omega,
           "The value of omega on a wall, in units of nu / (beta1 d^2), where d is the distance to the first cell's "
           "centre. "
           "Menter's is 60. Every value has the same limit on fine grids, and the default nears it at second order.",
           at_least(6))
      .needs("flow.model sst", [&] { return flow.model->name == "sst"; });
}

void declare_reference(OptionTable& table, ReferenceSettings& reference) {
  table.add("reference.length", reference.length,
            "The length that the force and moment coefficients refer to. In axisymmetric flow they refer to the area "
            "of a circle of this diameter. The default is the chord or the diameter of the body, and 1 in a duct.",
            above(0));
  table.add("reference.x", reference.x,
            "The x of the point that the moment is taken about, in the grid's units. The default is the quarter chord "
            "of an airfoil, and the centre of a bluff body.");
  table.add("reference.y", reference.y, "The y of that point.");
}

void declare_boundaries(OptionTable& table, Case& setup) {
  const auto side = [&](int n, const char* key, const char* help) -> Option& {
    Option& option = table.add(key, setup.boundary[n], help).is_list();
    option.folder = &setup.boundary_folders[n];
    return option;
  };
  side(0, "boundary.imin",
       "The conditions on the side i = 1, for example: inflow total-pressure=1.028. In a grid of several blocks, the "
       "side of block N is boundary.N.imin, and likewise for the other sides. N may also be the name of a CGNS zone.");
  side(1, "boundary.imax", "The conditions on the side of the last i, for example: outflow pressure=1");
  side(2, "boundary.jmin",
       "The conditions on the side j = 1. Each may have a range of nodes, for example: symmetry 1:25, wall 25:137");
  side(3, "boundary.jmax", "The conditions on the side of the last j. Any side takes the conditions below.").glossary =
      glossary_of(listed<Condition>());
}

/// Such as "scheme.flux a or b": the fluxes for which a trait has this value.
std::string fluxes_with(bool FluxTraits::*trait, bool value = true) {
  std::string text;
  for (const FluxTraits& flux : FluxTraits::of_all())
    if (flux.*trait == value) text.append(text.empty() ? "scheme.flux " : " or ").append(flux.name);
  return text;
}

void declare_scheme(OptionTable& table, SchemeSettings& scheme, const FlowSettings& flow) {
  const auto central = [&] { return !scheme.flux->upwind; };
  const auto muscl = [&] { return scheme.flux->upwind && scheme.order == 2; };
  const auto gas = [&] { return flow.fluid == Fluid::compressible; };
  Choices<OrAuto<Limiter>> limiters{{"auto", {}}};
  for (const auto& [word, limiter, help] : listed<Limiter>()) limiters.push_back({word, {limiter}, help});

  table.add("scheme.flux", scheme.flux, "The numerical flux of the inviscid terms.", listed<Flux>());
  table.add("scheme.order", scheme.order, "The order of accuracy of the inviscid flux in space.", between(1, 2));
  table
      .add("scheme.turbulence-order", scheme.turbulence_order,
           "The order of accuracy with which the turbulence model's variables are advected.", between(1, 2))
      .needs("a turbulent flow.model without free transition, and a flux of second order",
             [&] { return flow.model->turbulent() && flow.transition != Transition::free && scheme.reach() == 2; });
  table
      .add("scheme.kappa", scheme.kappa,
           "The parameter kappa of the MUSCL reconstruction: -1 is fully upwind, and 1 is central.", between(-1, 1))
      .needs("a second-order upwind flux, and a scheme.limiter whose kappa is not fixed",
             [&scheme, muscl] { return muscl() && scheme.limiter.given.value_or(Limiter())->has_kappa; });
  table
      .add("scheme.limiter", scheme.limiter,
           "The slope limiter of the MUSCL reconstruction. With auto it is low-dissipation for Roe's flux and the "
           "default kappa, except in a free stream from Mach 0.8 on and in a choked inviscid duct. Otherwise it is "
           "chosen from the fluid, the Mach number and the boundary conditions.",
           limiters)
      .needs("a second-order upwind flux", muscl);
  table
      .add("scheme.limiter-threshold", scheme.limiter_threshold,
           "The limiter leaves alone differences between cells that are well below this fraction of the free stream's "
           "speed.",
           above(0))
      .needs("a second-order upwind flux", muscl);
  table
      .add("scheme.entropy-fix", scheme.entropy_fix,
           "The width of the entropy fix on the acoustic waves of Roe's flux, as a fraction of the speed of sound.",
           between(0, 1))
      .needs(fluxes_with(&FluxTraits::has_entropy_fix), [&] { return scheme.flux->has_entropy_fix; });
  table
      .add("scheme.convective-fix", scheme.convective_fix,
           "This fraction of the free stream's speed is added to the speed of the shear and entropy waves in the "
           "dissipation. It steadies shear layers, but thickens boundary layers.",
           between(0, 1))
      .needs(fluxes_with(&FluxTraits::holds_shear_layers), [&] { return scheme.flux->holds_shear_layers; });
  table
      .add("scheme.shock-fix", scheme.shock_fix,
           "At strong shocks, reduce the scheme to first order and add the dissipation that prevents the carbuncle "
           "instability.")
      .needs("an upwind flux and a compressible flow.fluid", [&scheme, gas] { return gas() && scheme.flux->upwind; });
  table
      .add("scheme.low-mach", scheme.low_mach,
           "Scale the dissipation and the boundary conditions with the speed of the flow instead of the speed of "
           "sound, which keeps slow flows accurate. With auto this is done below Mach 0.4 for the limiter "
           "low-dissipation, and otherwise below 0.15.",
           Choices<OrAuto<bool>>{{"auto", {}}, {"true", {true}}, {"false", {false}}})
      .needs("a compressible flow.fluid", gas);
  table
      .add("scheme.second-difference", scheme.second_difference,
           "The coefficient of the central flux's second-difference dissipation, which acts at shocks.", at_least(0))
      .needs(fluxes_with(&FluxTraits::upwind, false), central);
  table
      .add("scheme.fourth-difference", scheme.fourth_difference,
           "The coefficient of the central flux's fourth-difference dissipation, which acts everywhere else.",
           at_least(0))
      .needs(fluxes_with(&FluxTraits::upwind, false), central);
  table
      .add("scheme.viscous", scheme.viscous,
           "Whether all viscous terms are kept, or only those of the thin-layer approximation: the derivatives normal "
           "to the wall.",
           Choices<ViscousTerms>{{"full", ViscousTerms::full}, {"thin-layer", ViscousTerms::thin_layer}})
      .needs("a viscous flow.model", [&] { return flow.model->viscous; });
  table.add("scheme.point-vortex", scheme.point_vortex,
            "Correct the far field for the circulation of a lifting body. With auto this is done for a body in an "
            "open, planar and subsonic stream.");
}

}  // namespace

void declare_block_options(OptionTable& table, Case& setup, const std::string& block) {
  table.continue_with(Role::answer);
  constexpr std::array names{"imin", "imax", "jmin", "jmax"};
  for (std::size_t n = 0; n < names.size(); ++n) {
    SideText& side = setup.block_boundary[block][n];
    table.add(fmt::format("boundary.{}.{}", block, names[n]), side.text, "The conditions on a side of a block.")
        .is_list()
        .folder = &side.folder;
  }
}

void declare_flow_options(OptionTable& table, Case& setup) {
  table.continue_with(Role::answer);
  declare_free_stream(table, setup.flow);
  declare_turbulence(table, setup.flow);
  declare_reference(table, setup.reference);
  declare_boundaries(table, setup);
  declare_scheme(table, setup.scheme, setup.flow);
}

}  // namespace steadfast
