#pragma once

#include <cstddef>
#include <type_traits>

#include "core/dual.hpp"
#include "core/isa.hpp"
#include "core/simd.hpp"

namespace steadfast {

/// How a rectangle of cells, with its ghosts, is laid out in a stretch of a plane of numbers. Rows start on a cache
/// line, and a vector may run past the end of any row.
struct Frame {
  static constexpr int ghost_layers = 2;
  static constexpr int cache_line = 8;  ///< numbers

  int ni = 0;
  int nj = 0;
  int pitch = 0;
  int start = 0;

  Frame() = default;
  Frame(int cells_i, int cells_j, int first)
      : ni(cells_i), nj(cells_j), pitch(round_up(ni, cache_line) + cache_line), start(first) {}

  /// Of a plane that holds so many numbers.
  static int plane_size(int numbers) {
    // Planes that lay a whole number of pages apart would compete for the same cache sets.
    constexpr int page = 512, cache_set_offset = 5 * cache_line, overrun = 4 * widest_vector;
    return round_up(numbers + overrun, page) + cache_set_offset;
  }

  int end() const { return at(0, nj + ghost_layers); }
  int at(int i, int j) const { return start + cache_line + (j + ghost_layers) * pitch + i; }
  int step(int axis) const { return axis == 0 ? 1 : pitch; }

  /// The frame of `count` cells of row j, from cell i on.
  Frame strip(int i, int j, int count) const {
    Frame part = *this;
    part.ni = count;
    part.nj = 1;
    part.start += j * pitch + i;
    return part;
  }

  /// Calls visit(number among its cells, index in the planes).
  template <class Visit>
  void for_each_cell(const Visit& visit) const {
    for (int j = 0; j < nj; ++j) {
      for (int i = 0; i < ni; ++i) visit(j * ni + i, at(i, j));
    }
  }
};

/// The primitive variables. Temperature has a plane of its own because its ghost values follow the wall's.
/// The model's variables come last, one a plane.
enum FieldPlane { rho_plane, u_plane, v_plane, p_plane, temperature_plane, turbulence_planes };

/// The geometry of a cell, and of its low face along each axis, whose normal points to the rising index.
enum MetricPlane {
  inverse_perimeter_plane,
  volume_plane,
  normal_x_planes,
  normal_y_planes = normal_x_planes + 2,
  area_planes = normal_y_planes + 2,
  flux_area_planes = area_planes + 2,       ///< 0 where a boundary condition gives the convective flux
  open_area_planes = flux_area_planes + 2,  ///< 0 unless the face lies between two cells
  irregular_planes = open_area_planes + 2,  ///< 1 where the face ends at a node that has no one diagonal neighbour
  inviscid_metric_planes = irregular_planes + 2,
  through_x_planes = inviscid_metric_planes,  ///< a face's gradient, per difference through it
  through_y_planes = through_x_planes + 2,
  along_x_planes = through_y_planes + 2,  ///< and per sum of the two cells' central differences along it
  along_y_planes = along_x_planes + 2,
  laminar_metric_planes = along_y_planes + 2,
  gradient_x_planes = laminar_metric_planes,  ///< a cell's gradient, per central difference along each axis
  gradient_y_planes = gradient_x_planes + 2,
  inverse_distance_squared_plane = gradient_y_planes + 2,
  turbulent_metric_planes,
  hoop_area_plane = turbulent_metric_planes,  ///< 2 pi times the cell's area in the plane
  inverse_radius_plane,
  face_inverse_radius_planes,  ///< 0 on the axis
  axisymmetric_metric_planes = face_inverse_radius_planes + 2,
  face_inverse_distance_squared_planes = axisymmetric_metric_planes,
  wall_normal_x_plane = face_inverse_distance_squared_planes + 2,  ///< these three are those of `NearestWall`
  wall_normal_y_plane,
  tripped_plane,
  all_metric_planes
};

template <class T>
inline constexpr bool is_dual = false;
template <class T, int N>
inline constexpr bool is_dual<Dual<T, N>> = true;

/// What a pass through the residual is after: the value of a plain number, or the derivative of a dual one.
template <class T>
Value<T> value_or_slope(const T& x) {
  if constexpr (is_dual<T>) {
    return x.slope[0];
  } else {
    return x;
  }
}

template <class T>
inline constexpr bool is_single = std::is_same_v<T, float>;
template <int Width>
inline constexpr bool is_single<Simd<float, Width>> = true;

/// A view of a structure of arrays, read and written as numbers, vectors or dual numbers. The derivative of plane n
/// is plane n + `slopes`. Numbers of single precision have planes of their own, in `single`.
template <class Stored>
struct Planes {
  Stored* data = nullptr;
  std::ptrdiff_t size = 0;
  int slopes = 0;
  std::conditional_t<std::is_const_v<Stored>, const float, float>* single = nullptr;

  Stored* operator[](int plane) const { return data + plane * size; }

  /// The start of the plane that holds numbers or vectors of the type T.
  template <class T>
  auto* of(int plane) const {
    if constexpr (is_single<T>) {
      return single + plane * size;
    } else {
      return data + plane * size;
    }
  }

  /// The planes from this one on.
  Planes from(int plane) const { return {of<double>(plane), size, slopes, of<float>(plane)}; }

  template <class T>
  T get(int plane, int k) const {
    if constexpr (is_dual<T>) {
      T x;
      x.value = get<Value<T>>(plane, k);
      x.slope[0] = get<Value<T>>(plane + slopes, k);
      return x;
    } else if constexpr (std::is_arithmetic_v<T>) {
      return of<T>(plane)[k];
    } else {
      return T::load(of<T>(plane) + k);
    }
  }

  template <class T>
  void set(int plane, int k, const T& x) const {
    if constexpr (is_dual<T>) {
      set(plane, k, x.value);
      set(plane + slopes, k, x.slope[0]);
    } else if constexpr (std::is_arithmetic_v<T>) {
      of<T>(plane)[k] = x;
    } else {
      x.store(of<T>(plane) + k);
    }
  }
};

using Fields = Planes<double>;
using MetricView = Planes<const double>;

}  // namespace steadfast
