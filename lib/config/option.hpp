#pragma once

#include <algorithm>
#include <filesystem>
#include <functional>
#include <limits>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "config/case.hpp"
#include "core/error.hpp"
#include "core/text.hpp"

namespace steadfast {

/// The numbers that an option accepts.
struct Range {
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
  bool open = false;  ///< the ends themselves are left out
};

inline Range above(double low) { return {.low = low, .open = true}; }
inline Range at_least(double low) { return {.low = low}; }
inline Range between(double low, double high) { return {low, high}; }
inline Range inside(double low, double high) { return {low, high, true}; }

/// A word that an option accepts, and the value that it stands for.
template <class T>
struct Alternative {
  std::string word;
  T value;
  std::string_view help{};
};
template <class T>
using Choices = std::vector<Alternative<T>>;

/// The entries of a list, such as the fluxes.
template <class Entry>
Choices<Entry> listed() {
  Choices<Entry> choices;
  for (const Entry entry : Entry::all()) choices.push_back({std::string(entry->name), entry, entry->help});
  return choices;
}

/// Words with their help.
using Glossary = std::vector<std::pair<std::string, std::string_view>>;

template <class T>
Glossary glossary_of(const Choices<T>& choices) {
  Glossary glossary;
  for (const Alternative<T>& choice : choices) {
    if (!choice.help.empty()) glossary.emplace_back(choice.word, choice.help);
  }
  return glossary;
}

/// The empty state is that of an option that is not set.
using OptionValue = std::variant<std::monostate, bool, int, double, std::string>;

std::string to_text(const OptionValue& value);

/// What a key bears on.
enum class Role {
  answer,  ///< the equations, and so their solution
  method,  ///< the way to that solution, and how closely it is reached
  limit,   ///< where a run starts and when it gives up
  output   ///< what is made of the solution
};

/// A key, bound to a member of one Case.
struct Option {
  enum class Kind { plain, flag, path, name_or_path, list };

  std::string key;
  std::string help;
  std::string accepts;  ///< for the user: "a number above 0"
  std::function<void(std::string_view)> assign;
  std::function<OptionValue()> value;
  Kind kind = Kind::plain;
  Glossary glossary{};  ///< of the words that it accepts
  Role role = Role::answer;
  std::string group{};
  std::function<bool()> has_effect{};
  std::string effect_needs{};
  std::filesystem::path* folder = nullptr;  ///< is told the case file's folder, for text that may name files

  /// Only one key of a group may be given; one on the command line replaces the case file's.
  Option& one_of(std::string name) {
    group = std::move(name);
    return *this;
  }

  /// The user is warned of a value given while `condition` is false; `what` ends "has no effect without ...".
  Option& needs(std::string what, std::function<bool()> condition) {
    effect_needs = std::move(what);
    has_effect = std::move(condition);
    return *this;
  }

  /// Text that, where it names a file, is relative to the case file.
  Option& may_be_path() {
    kind = Kind::name_or_path;
    return *this;
  }

  /// Text whose letter case does not matter.
  Option& is_word();

  /// Words with spaces of any kind between them. A semicolon straight after a word does not start a comment.
  Option& is_list();
};

/// How the values of one type are read and shown. `read` throws InputError saying what is wrong with the text.
template <class T>
struct Codec {
  std::string accepts;
  std::function<T(std::string_view)> read;
  std::function<OptionValue(const T&)> show;
  Option::Kind kind = Option::Kind::plain;
  Glossary glossary{};
};

// The first argument only selects the type.
Codec<double> codec_for(const double*, Range range = {});
Codec<int> codec_for(const int*, Range range = {});
Codec<bool> codec_for(const bool*);
Codec<OrAuto<bool>> codec_for(const OrAuto<bool>*);
Codec<Extent> codec_for(const Extent*, Range range = at_least(2));
Codec<std::string> codec_for(const std::string*);
Codec<std::filesystem::path> codec_for(const std::filesystem::path*);

template <class T>
Codec<T> codec_for(const T*, const Choices<T>& choices) {
  std::string accepts;
  for (const Alternative<T>& choice : choices) accepts += (accepts.empty() ? "" : ", ") + choice.word;
  const auto read = [=](std::string_view text) {
    const auto found = std::ranges::find(choices, lower_case(text), &Alternative<T>::word);
    if (found == choices.end()) throw InputError("'{}' is not one of: {}", excerpt(text), accepts);
    return found->value;
  };
  const auto show = [=](const T& value) {
    const auto found = std::ranges::find(choices, value, &Alternative<T>::value);
    return found == choices.end() ? OptionValue() : OptionValue(found->word);
  };
  return {accepts, read, show, Option::Kind::plain, glossary_of(choices)};
}

}  // namespace steadfast
