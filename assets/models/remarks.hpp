#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace wavetex {

/// What a model's reader has to tell its user, each thing once however often it is met.
class Remarks {
 public:
  void warn(std::string_view message);
  /// Warns of a map that cannot be had.
  void miss(std::string_view message);
  /// Something that the model uses and we do not, such as "animations".
  void ignore(std::string_view feature);

  /// The warnings, and then one that lists all that was ignored. Each starts with the model's name.
  [[nodiscard]] std::vector<std::string> lines(std::string_view model) const;
  [[nodiscard]] bool has_missed() const { return has_missed_; }

 private:
  std::set<std::string> seen_;
  std::vector<std::string> warnings_;
  std::set<std::string> ignored_;
  bool has_missed_ = false;
};

}  // namespace wavetex
