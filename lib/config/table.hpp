#pragma once

#include <deque>

#include "config/case.hpp"
#include "config/option.hpp"

namespace steadfast {

/// Every option, bound to the members of one Case, which must outlive the table. Defaults are those of the struct.
class OptionTable {
 public:
  explicit OptionTable(Case& setup);

  /// Declares a key. The member is a double, int, bool, Extent, string, path or enum, or an optional of one. A number
  /// may have a Range; an enum or an entry of a list needs its Choices.
  template <class Member, class... Limits>
  Option& add(const std::string& key, Member& member, const std::string& help, const Limits&... limits) {
    const auto codec = codec_for(held(member), limits...);
    return options_.emplace_back(
        Option{.key = key,
               .help = help,
               .accepts = codec.accepts,
               .assign = [&member, read = codec.read](std::string_view text) { member = read(text); },
               .value = [&member, show = codec.show] { return held(member) ? show(*held(member)) : OptionValue(); },
               .kind = codec.kind,
               .glossary = codec.glossary,
               .role = role_});
  }

  /// The keys that are declared from now on have this role.
  void continue_with(Role role) { role_ = role; }

  const std::deque<Option>& options() const { return options_; }

  /// Null for an unknown key.
  const Option* find(std::string_view key) const;

  /// Throws InputError, with the nearest known key, for an unknown one. The keys of a block, such as boundary.2.jmin,
  /// join the table when one of them is first asked for.
  const Option& at(std::string_view key);

 private:
  template <class T>
  static const T* held(const T& member) {
    return &member;
  }
  template <class T>
  static const T* held(const std::optional<T>& member) {
    return member ? &*member : nullptr;
  }

  Case& setup_;
  std::deque<Option> options_;
  Role role_ = Role::answer;
};

void declare_mesh_options(OptionTable& table, Case& setup);
void declare_flow_options(OptionTable& table, Case& setup);
void declare_block_options(OptionTable& table, Case& setup, const std::string& block);
void declare_solver_options(OptionTable& table, Case& setup);
void declare_output_options(OptionTable& table, Case& setup);

/// Sets one key as the command line would.
void set_option(Case& setup, std::string_view key, std::string_view text);

/// The value of one key as a case file would spell it; empty where it is not set.
std::string option_text(Case setup, std::string_view key);

/// Every key that has a value, in the table's order.
std::vector<std::pair<std::string, OptionValue>> option_values(Case setup);

/// A warning for each value that was given and has no effect.
std::vector<std::string> idle_options(Case setup);

/// The run is steady, and its method converges linearly. Newton's method has no use for an accelerator.
inline bool can_be_accelerated(const Case& setup) { return !setup.time.step && setup.solver.method->step_cost > 0; }

/// Throws InputError if the flow lacks a number that a solve needs, or a model for its Reynolds number.
void require_complete_flow(const FlowSettings& flow);

}  // namespace steadfast
