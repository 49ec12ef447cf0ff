#include "config/option.hpp"

#include <cmath>

namespace steadfast {
namespace {

std::string described(std::string_view noun, Range range) {
  const bool low = std::isfinite(range.low);
  if (low && std::isfinite(range.high)) {
    return range.open ? fmt::format("{} above {} and below {}", noun, range.low, range.high)
                      : fmt::format("{} from {} to {}", noun, range.low, range.high);
  }
  if (low) return fmt::format("{} {} {}", noun, range.open ? "above" : "of at least", range.low);
  return std::string(noun);
}

double read_number(std::string_view text, Range range, std::string_view accepts) {
  const auto value = to_number(text);
  if (!value && text.find(',') != std::string_view::npos) {
    throw InputError("'{}' is ambiguous: write one number, with a decimal point and no comma", excerpt(text));
  }
  if (!value) throw InputError("'{}' is not {}", excerpt(text), accepts);
  const bool within = range.open ? *value > range.low && *value < range.high  //
                                 : *value >= range.low && *value <= range.high;
  if (!within) throw InputError("{} is out of range: it must be {}", excerpt(text), accepts);
  return *value;
}

int read_whole_number(std::string_view text, Range range, std::string_view accepts) {
  const double value = read_number(text, range, accepts);
  if (value != std::floor(value)) throw InputError("'{}' is not {}", excerpt(text), accepts);
  constexpr int largest = std::numeric_limits<int>::max();
  if (std::abs(value) > largest) throw InputError("{} is out of range: the largest is {}", excerpt(text), largest);
  return static_cast<int>(value);
}

OptionValue unless_empty(const std::string& text) { return text.empty() ? OptionValue() : OptionValue(text); }

}  // namespace

Option& Option::is_word() {
  assign = [plain = assign](std::string_view text) { plain(lower_case(text)); };
  return *this;
}

Option& Option::is_list() {
  kind = Kind::list;
  assign = [plain = assign](std::string_view text) { plain(with_plain_spaces(text)); };
  return *this;
}

std::string to_text(const OptionValue& value) {
  return std::visit(
      []<class T>(const T& held) {
        if constexpr (std::is_same_v<T, std::monostate>) {
          return std::string();
        } else {
          return fmt::to_string(held);
        }
      },
      value);
}

Codec<double> codec_for(const double*, Range range) {
  const std::string accepts = described("a number", range);
  return {accepts, [=](std::string_view text) { return read_number(text, range, accepts); },
          [](double value) { return value; }};
}

Codec<int> codec_for(const int*, Range range) {
  const std::string accepts = described("a whole number", range);
  return {accepts, [=](std::string_view text) { return read_whole_number(text, range, accepts); },
          [](int value) { return value; }};
}

Codec<bool> codec_for(const bool*) {
  const auto read = [](std::string_view text) {
    const std::string word = lower_case(text);
    if (is_among(word, "true yes on 1")) return true;
    if (is_among(word, "false no off 0")) return false;
    throw InputError("'{}' is neither true nor false", excerpt(text));
  };
  return {"true, false", read, [](bool value) { return value; }, Option::Kind::flag};
}

Codec<OrAuto<bool>> codec_for(const OrAuto<bool>*) {
  const auto read = [flag = codec_for(static_cast<const bool*>(nullptr))](std::string_view text) {
    return lower_case(text) == "auto" ? OrAuto<bool>{} : OrAuto<bool>{flag.read(text)};
  };
  const auto show = [](OrAuto<bool> value) { return value.given ? OptionValue(*value.given) : std::string("auto"); };
  return {"auto, true, false", read, show, Option::Kind::flag};
}

Codec<Extent> codec_for(const Extent*, Range range) {
  const auto read = [=](std::string_view text) {
    constexpr std::string_view times = "\u00D7";
    std::string word = lower_case(text);
    if (const auto at = word.find(times); at != std::string::npos) word.replace(at, times.size(), 1, 'x');
    const auto counts = split(word, 'x');
    if (counts.size() != 2 || counts[0].empty() || counts[1].empty())
      throw InputError("'{}' is not a size such as 257x129", excerpt(text));
    const std::string accepts = described("a whole number", range);
    return Extent{read_whole_number(counts[0], range, accepts), read_whole_number(counts[1], range, accepts)};
  };
  return {"a size such as 257x129", read, [](Extent size) { return fmt::format("{}x{}", size.ni, size.nj); }};
}

Codec<std::string> codec_for(const std::string*) {
  return {"text", [](std::string_view text) { return std::string(text); }, unless_empty};
}

Codec<std::filesystem::path> codec_for(const std::filesystem::path*) {
  return {"a path", [](std::string_view text) { return std::filesystem::path(text); },
          [](const std::filesystem::path& path) { return unless_empty(path.string()); }, Option::Kind::path};
}

}  // namespace steadfast
