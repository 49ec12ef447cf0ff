#include <algorithm>

#include "analysis/diagnostics/diagnostics.hpp"
#include "core/collective.hpp"

namespace steadfast {
namespace {

/// Of the stream's speed. Slower flow is at rest, for all that the scheme can tell.
constexpr double least_backflow = 0.005;

/// A cell's place along the stream.
struct Span {
  double from = HUGE_VAL;
  double to = -HUGE_VAL;
};

double length_covered_by(std::vector<Span> spans) {
  std::ranges::sort(spans, {}, &Span::from);
  double sum = 0;
  double reached = -HUGE_VAL;
  for (const Span& span : spans) {
    sum += std::max(span.to - std::max(span.from, reached), 0.0);
    reached = std::max(reached, span.to);
  }
  return sum;
}

}  // namespace

Backflow backflow_of(const Residual& residual, Vec state) {
  const FreeStream& stream = residual.equations().stream();
  const Point velocity{stream.start.u, stream.start.v};
  if (residual.is_closed() || length(velocity) == 0) return {};
  const Point downstream = (1 / length(velocity)) * velocity;
  const Layout& layout = residual.layout();
  const Fields& fields = residual.view(state).context.fields;

  std::vector<Span> spans;
  double area = 0;
  layout.for_each_index([&](const Patch& patch, int i, int j) {
    const int k = patch.frame.at(i, j);
    if (dot(downstream, {fields[u_plane][k], fields[v_plane][k]}) > -least_backflow * length(velocity)) return;
    const Grid& nodes = residual.geometry().nodes_of(patch);
    Span& span = spans.emplace_back();
    for (const Point corner : {nodes(i, j), nodes(i + 1, j), nodes(i, j + 1), nodes(i + 1, j + 1)})
      span = {std::min(span.from, dot(downstream, corner)), std::max(span.to, dot(downstream, corner))};
    area += std::abs(nodes.signed_area(i, j));
  });
  const double covered = length_covered_by(gathered(layout.comm, spans));
  area = reduced(layout.comm, area, MPI_SUM);
  return {covered, covered > 0 ? area / covered : 0};
}

}  // namespace steadfast
