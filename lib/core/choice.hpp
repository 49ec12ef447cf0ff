#pragma once

#include <array>
#include <span>
#include <type_traits>
#include <vector>

// Fluxes, limiters, conditions, models and methods each have one list. An entry is a type with a static member
// `traits`, which holds its name, its help and the facts that other code may ask about it.
namespace steadfast {

/// An entry of a list, chosen at run time; by default the first. Code that only reads the traits does not include the
/// list, so it is not compiled again when an entry changes. `Traits::of_all()` gives the traits in the list's order.
template <class Traits>
class Choice {
 public:
  Choice() = default;

  static std::vector<Choice> all() {
    std::vector<Choice> choices(Traits::of_all().size());
    for (std::size_t k = 0; k < choices.size(); ++k) choices[k].index_ = static_cast<int>(k);
    return choices;
  }

  const Traits& operator*() const { return Traits::of_all()[index_]; }
  const Traits* operator->() const { return &**this; }
  bool operator==(const Choice&) const = default;

 private:
  template <class, class...>
  friend struct List;
  constexpr explicit Choice(int index) : index_(index) {}

  int index_ = 0;
};

template <class Traits, class... Entries>
struct List {
  static constexpr std::array<Traits, sizeof...(Entries)> traits{Entries::traits...};

  template <class Entry>
  static constexpr Choice<Traits> choose() {
    static_assert((std::is_same_v<Entry, Entries> + ...) == 1, "the list must hold this entry exactly once");
    constexpr std::array matches{std::is_same_v<Entry, Entries>...};
    int index = 0;
    while (!matches[index]) ++index;
    return Choice<Traits>(index);
  }

  /// Calls `action` with the chosen entry. The action is compiled for every entry, so none can be forgotten.
  template <class Action>
  static void visit(Choice<Traits> choice, const Action& action) {
    ((choice == choose<Entries>() ? action(Entries{}) : void()), ...);
  }
};

}  // namespace steadfast
