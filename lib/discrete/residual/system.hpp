#pragma once

#include "discrete/residual/kernels.hpp"
#include "physics/fluid/fluids.hpp"
#include "physics/turbulence/models.hpp"

// Only lib/discrete includes this. The code above it sees the sizes of a system as numbers.
namespace steadfast {

/// The equations being solved, as a type: a fluid and a model. Every size follows from the two.
template <class MediumType, class ModelType>
struct System {
  using Medium = MediumType;
  using Model = ModelType;
  static constexpr bool viscous = Model::traits.viscous;
  static constexpr bool turbulent = Model::traits.turbulent();
  static constexpr int flow = Medium::equations;
  static constexpr int variables = Model::traits.variables.size();
  static constexpr int unknowns = flow + variables;
  static_assert(!turbulent || (viscous && TurbulenceModel<Model, variables>), "the model lacks a function or a value");
  static_assert(unknowns <= most_unknowns, "the linear solvers are not compiled for blocks this large");

  static constexpr const TurbulenceVariable& variable(int s) { return Model::traits.variables[s]; }

  /// A face has a term for each equation, which its left cell gains. The model's equations are not conservative, so
  /// each has a second term, which the right cell loses.
  static constexpr int face_terms = unknowns + variables;
  static constexpr int right_term(int equation) { return equation < flow ? equation : equation + variables; }

  /// The derivatives of a face's terms by the unknowns of its two cells, with room for the largest block.
  static constexpr int face_derivatives = 2 * most_unknowns * face_terms;
  /// The compact Jacobian needs the most work space: four sets of those, in single precision.
  static constexpr int scratch_rows = 4 * face_derivatives;
};

/// Calls `action` with the System of a fluid and a model.
template <class Action>
void with_system(bool compressible, Model model, const Action& action) {
  Models::visit(model, [&]<class M>(M /*model*/) {
    compressible ? action(System<Compressible, M>{}) : action(System<Incompressible, M>{});
  });
}
template <class Action>
void with_system(const KernelContext& context, const Action& action) {
  with_system(context.compressible, context.model, action);
}

template <class Medium, class T>
State<T> state_at(const Fields& fields, int k) {
  return {Medium::compressible ? fields.get<T>(rho_plane, k) : T(1.0), fields.get<T>(u_plane, k),
          fields.get<T>(v_plane, k), fields.get<T>(p_plane, k)};
}

/// All that the planes hold of one cell.
template <class Sys, class T>
struct Cell {
  State<T> w;
  T temperature;
  std::array<T, Sys::variables> turbulence{};

  /// The cell whose value in each plane is `value(plane)`.
  template <class ValueIn>
  static Cell from_planes(const ValueIn& value) {
    constexpr bool gas = Sys::Medium::compressible;
    Cell cell{{gas ? value(rho_plane) : T(1.0), value(u_plane), value(v_plane), value(p_plane)},
              gas && Sys::viscous ? value(temperature_plane) : T(1.0)};
    for (int s = 0; s < Sys::variables; ++s) cell.turbulence[s] = value(turbulence_planes + s);
    return cell;
  }
  static Cell at(const Fields& fields, int k) {
    return from_planes([&](int plane) { return fields.get<T>(plane, k); });
  }
  static Cell from_unknowns(const T* q) {
    const State<T> w = Sys::Medium::primitive(q);
    Cell cell{w, Sys::Medium::temperature(w)};
    for (int s = 0; s < Sys::variables; ++s) cell.turbulence[s] = Sys::variable(s).value_from(q[Sys::flow + s]);
    return cell;
  }

  const T& operator[](int plane) const {
    if (plane >= turbulence_planes) return turbulence[plane - turbulence_planes];
    return *std::array{&w.rho, &w.u, &w.v, &w.p, &temperature}[plane];
  }
  void store(const Fields& fields, int k) const {
    if constexpr (Sys::Medium::compressible) fields.set(rho_plane, k, w.rho);
    fields.set(u_plane, k, w.u);
    fields.set(v_plane, k, w.v);
    fields.set(p_plane, k, w.p);
    if constexpr (Sys::Medium::compressible && Sys::viscous) fields.set(temperature_plane, k, temperature);
    for (int s = 0; s < Sys::variables; ++s) fields.set(turbulence_planes + s, k, turbulence[s]);
  }
  void store_unknowns(T* q) const {
    const auto conserved = Sys::Medium::conserved(w);
    for (int e = 0; e < Sys::flow; ++e) q[e] = conserved[e];
    for (int s = 0; s < Sys::variables; ++s) q[Sys::flow + s] = Sys::variable(s).unknown_of(turbulence[s]);
  }
};

/// Cell k, differentiated with respect to its unknowns, which take the directions from `first` on.
template <class Sys, class D>
Cell<Sys, D> seeded_cell(const Fields& fields, int k, int first) {
  std::array<Value<D>, Sys::unknowns> values;
  Cell<Sys, Value<D>>::at(fields, k).store_unknowns(values.data());
  std::array<D, Sys::unknowns> q;
#pragma GCC unroll 8
  for (int e = 0; e < Sys::unknowns; ++e) q[e] = D::variable(values[e], first + e);
  return Cell<Sys, D>::from_unknowns(q.data());
}

/// A cell that holds the state `w` and the model's free-stream values.
template <class Sys>
Cell<Sys, double> with_free_stream_turbulence(const State<double>& w, const Constants& constants) {
  Cell<Sys, double> cell{w, Sys::Medium::temperature(w)};
  if constexpr (Sys::turbulent) cell.turbulence = Sys::Model::in_free_stream(constants);
  return cell;
}

}  // namespace steadfast
