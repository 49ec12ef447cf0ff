#include "study/sweep/plan.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <numeric>

#include "config/command_line.hpp"
#include "config/table.hpp"
#include "core/collective.hpp"
#include "core/error.hpp"
#include "core/text.hpp"

namespace steadfast {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(SweepAxis, key, values, is_numeric, names_files, is_told_by_name, is_limit)

namespace {

using Json = nlohmann::json;

constexpr int most_cases = 10'000'000;

/// They travel as CBOR, since the name of a file need not be the UTF-8 that JSON asks for.
std::vector<SweepAxis> axes_on_all_ranks(MPI_Comm comm, const std::vector<std::string>& varied) {
  std::string bytes;
  on_root(comm, [&] {
    std::vector<SweepAxis> axes;
    for (const std::string& text : varied) {
      SweepAxis axis = parse_axis(text);
      if (std::ranges::count(axes, axis.key, &SweepAxis::key) > 0)
        throw InputError("--vary {}: the key is varied twice; give all its values in one list", axis.key);
      axes.push_back(std::move(axis));
    }
    Json::to_cbor(axes, bytes);
  });
  return Json::from_cbor(broadcast(comm, bytes));
}

CsvField field_of(const SweepAxis& axis, const std::string& value) {
  const std::optional<double> number = axis.is_numeric ? to_number(value) : std::nullopt;
  return number ? CsvField(*number) : value;
}

}  // namespace

SweepPlan::SweepPlan(MPI_Comm comm, std::vector<std::string> words, const std::vector<std::string>& varied)
    : axes_(axes_on_all_ranks(comm, varied)) {
  double cases = 1;
  for (const SweepAxis& axis : axes_) {
    cases *= static_cast<double>(axis.values.size());
    words.push_back(fmt::format("--{}={}", axis.key, axis.values[0]));
    std::map<CsvField, int>& indices = indices_.emplace_back();
    for (int k = 0; k < std::ssize(axis.values); ++k) indices[field_of(axis, axis.values[k])] = k;
  }
  if (cases > most_cases)
    throw InputError("--vary: the product has {:g} cases, and at most {} are allowed", cases, most_cases);
  size_ = static_cast<int>(cases);
  collectively(comm, [&] {
    first_ = case_from_words(words);
    require_complete_flows(first_, 0);
  });
}

/// With each choice of the fluid, the model and the transition.
void SweepPlan::require_complete_flows(const Case& setup, std::size_t from_axis) const {
  if (from_axis == axes_.size()) return require_complete_flow(setup.flow);
  const SweepAxis& axis = axes_[from_axis];
  if (axis.is_numeric || !axis.key.starts_with("flow.")) return require_complete_flows(setup, from_axis + 1);
  for (const std::string& value : axis.values) {
    Case chosen = setup;
    set_option(chosen, axis.key, value);
    require_complete_flows(chosen, from_axis + 1);
  }
}

int SweepPlan::stride_of(std::size_t axis) const {
  int stride = 1;
  while (++axis < axes_.size()) stride *= static_cast<int>(axes_[axis].values.size());
  return stride;
}

std::vector<std::string> SweepPlan::values_at(int row) const {
  std::vector<std::string> values(axes_.size());
  for (std::size_t k = 0; k < axes_.size(); ++k)
    values[k] = axes_[k].values[row / stride_of(k) % axes_[k].values.size()];
  return values;
}

CaseRecord::Keys SweepPlan::keys_at(int row) const {
  const std::vector<std::string> values = values_at(row);
  CaseRecord::Keys keys;
  for (std::size_t k = 0; k < axes_.size(); ++k) keys[axes_[k].key] = field_of(axes_[k], values[k]);
  return keys;
}

std::optional<int> SweepPlan::row_with(const CaseRecord::Keys& keys) const {
  int row = 0;
  for (std::size_t k = 0; k < axes_.size(); ++k) {
    const auto key = keys.find(axes_[k].key);
    if (key == keys.end() || !indices_[k].contains(key->second)) return std::nullopt;
    row += indices_[k].at(key->second) * stride_of(k);
  }
  return row;
}

Case SweepPlan::case_at(int row) const {
  Case setup = first_;
  setup.output.directory.clear();
  setup.output.grid.clear();
  OptionTable table(setup);
  const std::vector<std::string> values = values_at(row);
  for (std::size_t k = 0; k < axes_.size(); ++k) {
    table.at(axes_[k].key).assign(values[k]);
    if (axes_[k].names_files) setup.inputs.emplace_back(values[k]);
    if (is_among(axes_[k].key, "mesh.file mesh.airfoil mesh.shape")) setup.name = name_of_grid(setup.mesh);
  }
  return setup;
}

std::string SweepPlan::label_of(int row) const {
  const std::vector<std::string> values = values_at(row);
  std::string label;
  for (std::size_t k = 0; k < axes_.size(); ++k) {
    if (k > 0) label += ' ';
    label += axes_[k].is_told_by_name ? std::filesystem::path(values[k]).filename().string() : values[k];
  }
  return label;
}

std::vector<int> SweepPlan::order_of_solving() const {
  std::vector<int> rising{0};
  int stride = 1;
  if (const auto angles = std::ranges::find(axes_, "flow.alpha", &SweepAxis::key); angles != axes_.end()) {
    stride = stride_of(angles - axes_.begin());
    rising.resize(angles->values.size());
    std::iota(rising.begin(), rising.end(), 0);
    std::ranges::sort(rising, {}, [&](int k) { return to_number(angles->values[k]); });
  }
  std::vector<int> rows;
  rows.reserve(size_);
  for (int row = 0; row < size_; ++row) {
    if (row / stride % rising.size() > 0) continue;
    for (const int k : rising) rows.push_back(row + k * stride);
  }
  return rows;
}

std::vector<int> SweepPlan::rows_beside_first() const {
  std::vector<int> rows{0};
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
    for (int k = 1; k < std::ssize(axes_[axis].values); ++k) rows.push_back(k * stride_of(axis));
  }
  return rows;
}

bool SweepPlan::has_free_transition() const {
  const auto axis = std::ranges::find(axes_, "flow.transition", &SweepAxis::key);
  return first_.flow.transition == Transition::free || (axis != axes_.end() && axis->values.size() > 1);
}

}  // namespace steadfast
