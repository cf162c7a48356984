#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "app/commands/commands.hpp"
#include "app/report/report.hpp"

namespace wavetex::app {

/// The table and the report of `compare`. It takes one subject at a time, so that memory does not grow with
/// their number.
class Comparison {
 public:
  explicit Comparison(const Arguments& arguments);

  /// `picture` names the texels that are encoded: for a texture file with a source, that source.
  void add_picture(const std::shared_ptr<const SourceImage>& source, const std::string& picture,
                   bool try_formats);
  /// A budget is for all of its maps together, and a report begins with its lit frame.
  void add_material(const Subject& subject);
  /// Prints the results, and writes the report.
  void finish();

 private:
  /// A map's part of a material's budget.
  struct Share {
    std::optional<Verdict> verdict;
    /// The map whose texture it shares, if any.
    std::string same_as{};
  };

  /// The budget of a report that was given none: what BC1 takes, or for HDR what BC6H does.
  [[nodiscard]] static double baseline_bytes(const SourceImage& source, bool mips);

  /// A `share` takes the place of a budget of its own. Gives the pick, if there is one.
  Outcome compare_on(const std::shared_ptr<const SourceImage>& source, const std::string& picture,
                     bool try_formats, const Share* share);
  [[nodiscard]] Outcome tried(const SourceImage& source, const Spec& spec,
                              const EncodeOptions& options) const;
  [[nodiscard]] std::vector<Outcome> run_trials(const SourceImage& source, const EncodeOptions& options,
                                                bool try_formats) const;
  void add_fill_rates(const std::shared_ptr<const SourceImage>& source, std::vector<Outcome>& outcomes);
  [[nodiscard]] Row row_of(const std::string& name, const Trial& trial) const;
  [[nodiscard]] ReportSection lit_section(const Subject& subject, std::span<const Outcome> picks,
                                          const std::string& sentence);

  const Arguments& arguments_;
  std::optional<Offscreen> gpu_;
  bool emulated_ = false;
  Results results_;
  std::vector<ReportSection> sections_;
};

}  // namespace wavetex::app
