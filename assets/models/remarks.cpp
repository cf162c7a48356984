#include "assets/models/remarks.hpp"

#include <cstddef>

#include "codecs/core/fmt.hpp"
#include "codecs/core/text.hpp"

namespace wavetex {

void Remarks::warn(std::string_view message) {
  if (seen_.emplace(message).second) warnings_.push_back(printable(message));
}

void Remarks::miss(std::string_view message) {
  has_missed_ = true;
  warn(message);
}

void Remarks::ignore(std::string_view feature) { ignored_.insert(printable(feature)); }

std::vector<std::string> Remarks::lines(std::string_view model) const {
  std::vector<std::string> lines;
  lines.reserve(warnings_.size() + 1);
  for (const std::string& warning : warnings_) lines.push_back(fmt::format("{}: {}", model, warning));
  if (ignored_.empty()) return lines;
  // No real model comes near this, but in a damaged one every line can be a new statement.
  constexpr std::size_t most = 40;
  std::vector<std::string> names(ignored_.begin(), ignored_.end());
  if (names.size() > most) {
    names.resize(most);
    names.push_back(fmt::format("and {} more", ignored_.size() - most));
  }
  lines.push_back(fmt::format("{}: ignored: {}", model, join(names, ", ")));
  return lines;
}

}  // namespace wavetex
