#include "discrete/residual/single_planes.hpp"

#include <algorithm>

namespace steadfast {

SinglePlanes::SinglePlanes(const Geometry& geometry, Fields& fields, MetricView& metrics)
    : field_copies_(fields.size * 2 * fields.slopes),
      metric_copies_(geometry.planes.begin(), geometry.planes.end()),
      rim_(geometry.layout.halo_positions) {
  fields.single = field_copies_.data();
  metrics.single = metric_copies_.data();
  fields_ = fields;
  for (const BoundaryFace& face : geometry.boundary.faces) {
    rim_.push_back(face.cell - face.inward);
    if (face.owned < 0) continue;
    edge_.insert(edge_.end(), {face.cell, face.cell + face.inward});
    if (face.is_mirror) rim_.push_back(face.cell - 2 * face.inward);
  }
  for (const Rim::Blend& blend : geometry.layout.rim.blends) rim_.push_back(blend.position);
  for (const Corner& corner : geometry.boundary.corners) rim_.push_back(corner.position);
  std::ranges::sort(edge_);
  std::ranges::sort(rim_);
}

void SinglePlanes::round_values() const { std::copy_n(fields_.data, fields_.slopes * fields_.size, fields_.single); }

void SinglePlanes::widen_edge_slopes() const {
  for (int plane = fields_.slopes; plane < 2 * fields_.slopes; ++plane) {
    for (const int k : edge_) fields_.set<double>(plane, k, fields_.get<float>(plane, k));
  }
}

void SinglePlanes::round_rim_slopes() const {
  for (int plane = fields_.slopes; plane < 2 * fields_.slopes; ++plane) {
    for (const int k : rim_) fields_.set(plane, k, static_cast<float>(fields_.get<double>(plane, k)));
  }
}

}  // namespace steadfast
