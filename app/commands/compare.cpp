#include <algorithm>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include "app/commands/folders.hpp"
#include "app/commands/inputs.hpp"
#include "app/commands/sources.hpp"
#include "app/output/messages.hpp"
#include "app/report/report.hpp"
#include "app/study/fill_rates.hpp"
#include "assets/generated/textures.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/maths.hpp"
#include "renderer/textures/upload.hpp"

namespace wavetex::app {
namespace {

namespace fs = std::filesystem;

/// In place of a pick: no format, and the nearest result's figures under keys of their own.
Row unmet_row(const std::string& picture, const Trial& nearest) {
  Row row{{"input", "", picture}, {"format", "", {}}, {"nearest", "", nearest.spec.text()}};
  for (Field& field : trial_row(picture, nearest)) {
    if (!field.key.ends_with("bytes") && !field.key.ends_with("psnr") && !field.key.ends_with("flip"))
      continue;
    field.key.insert(0, "nearest_");
    row.push_back(std::move(field));
  }
  return row;
}

void require_asked_family(const Arguments& arguments) {
  const Family family = arguments.budget.family;
  const std::string_view name = family_names[static_cast<std::size_t>(family)];
  const auto belongs = [family](const Spec& spec) { return belongs_to(spec, family); };
  if (!arguments.specs.empty() && std::ranges::none_of(arguments.specs, belongs))
    fail(ErrorKind::usage, "--formats {} leaves none of the formats that -f gives", name);
  if (arguments.budget.empty() && arguments.report.empty() && !std::ranges::all_of(arguments.specs, belongs))
    print_warning(fmt::format("-f outranks --formats {}, which then holds only a budget", name));
}

/// Works through the inputs one picture at a time, so that memory does not grow with their number.
class Comparison {
 public:
  Comparison(const Arguments& arguments, const std::vector<fs::path>& files)
      : arguments_(arguments), sources_(files) {
    try {
      results_.device = gpu_.emplace(arguments.device).device.name();
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::graphics) throw;
      print_warning(fmt::format("no fill rates: {}", error.what()));
    }
    if (arguments.source.empty()) return;
    given_source_ = open_source(arguments.source);
    given_source_is_tried_ = std::ranges::any_of(files, [&](const fs::path& file) {
      std::error_code ignored;
      return fs::equivalent(file, arguments.source, ignored);
    });
  }

  void add(Subject subject) {
    const std::shared_ptr<const SourceImage> original =
        subject.images[0]->stored ? original_of(*subject.images[0]) : nullptr;
    if (original) subject = with_source(std::move(subject), *original);
    // Formats are tried once on each picture, however many files were made from it.
    const bool try_formats = !original || (given_source_ && !std::exchange(given_source_is_tried_, true));
    for (const auto& source : subject.images)
      about(source->name, [&] { compare_on(source, original ? original->name : source->name, try_formats); });
  }

  void finish() {
    if (arguments_.mips && arguments_.style() == OutputStyle::table)
      results_.notes.insert(results_.notes.begin(),
                            "Sizes count all levels. The Mips columns are of levels 0 to 3; bpp and the "
                            "other qualities are of level 0.");
    print_results(results_, arguments_.style());
    if (!arguments_.report.empty())
      write_file(arguments_.report, bytes_of(report_page(sections_, results_.device, results_.caveats)));
  }

 private:
  /// --face and --layer choose from texture files, and a picture has neither.
  [[nodiscard]] std::shared_ptr<const SourceImage> open_source(const fs::path& path) const {
    return load_subject(path, is_texture_file(path) ? arguments_.load : LoadOptions{}, arguments_.overrides)
        .images[0];
  }

  /// Null if no picture is evidently the one that the texture file was made from.
  [[nodiscard]] std::shared_ptr<const SourceImage> original_of(const SourceImage& file) const {
    if (given_source_ || sources_.empty()) return given_source_;
    const std::optional<fs::path> path = sources_.of(from_utf8(file.name));
    std::shared_ptr<const SourceImage> original = path ? open_source(*path) : nullptr;
    if (!path || original->image.size() != file.image.size()) {
      print_warning(file.name +
                    ": no input is evidently its source, so it is taken as a picture; --source names one");
      return nullptr;
    }
    if (path->stem() != from_utf8(file.name).stem())
      print_warning(fmt::format("{}: measured against {}, the only picture given; --source names another",
                                file.name, original->name));
    return original;
  }

  [[nodiscard]] Outcome tried(const SourceImage& source, const Spec& spec,
                              const EncodeOptions& options) const {
    Outcome outcome =
        try_format(source.image, arguments_.mips ? preferring_shared_mips(spec) : spec, options);
    add_flip(outcome.trial, source.image, *outcome.texture, options);
    return outcome;
  }

  [[nodiscard]] std::vector<Outcome> run_trials(const SourceImage& source, const EncodeOptions& options,
                                                bool try_formats) const {
    std::vector<Outcome> outcomes;
    if (source.has_original) {
      add_flip(outcomes.emplace_back(stored_outcome(source)).trial, source.image, *source.stored, options);
      if (arguments_.mips && !outcomes[0].trial.has_mips())
        print_warning(source.name + ": it has no mips to count");
    }
    const bool automatic = arguments_.specs.empty();
    if (!try_formats || (automatic && source.has_original)) return outcomes;
    for (const Spec& spec : specs_to_try(source, arguments_))
      outcomes.push_back(tried(source, spec, options));
    return outcomes;
  }

  void add_fill_rates(const std::shared_ptr<const SourceImage>& source, std::vector<Outcome>& outcomes) {
    if (!gpu_) return;
    const SamplerOptions bilinear{.filtering = Filtering::bilinear};
    std::vector<Candidate> candidates;
    candidates.reserve(outcomes.size());
    for (const Outcome& outcome : outcomes)
      candidates.push_back({outcome.trial.spec.text(),
                            [&] { return Samplers{upload(gpu_->device, *outcome.texture, bilinear)}; }});
    const Candidate bc1{
        "", [&] { return Samplers{upload(gpu_->device, encode(source->image, baseline_spec()), bilinear)}; }};
    constexpr int rounds = 7;
    FillRateMeter meter(gpu_->device, "flat", {"", {source}}, FillRateMeter::quick_frame(gpu_->device));
    const auto timed = time_candidates(meter, candidates, bc1, rounds, warnings_about(source->name));
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
      outcomes[i].trial.fill_rate = timed[i].rate;
      emulated_ = emulated_ || (timed[i].rate && timed[i].rate->emulated);
    }
    results_.caveats = speed_caveats(gpu_->device, emulated_);
  }

  /// `picture` names the texels that are encoded: for a texture file with a source, that source.
  void compare_on(const std::shared_ptr<const SourceImage>& source, const std::string& picture,
                  bool try_formats) {
    const bool reporting = !arguments_.report.empty();
    const EncodeOptions quiet = source->described({.mips = arguments_.mips});
    std::vector<Outcome> outcomes = run_trials(
        *source, source->described({.mips = arguments_.mips, .on_warning = warnings_about(picture)}),
        try_formats);
    const std::size_t asked = outcomes.size();
    if (reporting) {
      std::vector<Spec> specs(asked);
      std::transform(outcomes.begin(), outcomes.end(), specs.begin(),
                     [](const Outcome& outcome) { return outcome.trial.spec; });
      for (const Spec& spec : curve_specs(specs)) outcomes.push_back(tried(*source, spec, quiet));
    }
    // A report always has a pick: with no budget, the best in the memory that BC1 takes.
    Budget budget = try_formats || reporting ? arguments_.budget : Budget{};
    if (reporting && budget.empty()) budget.gpu_bytes = baseline_bytes(source->image.size());
    std::optional<Verdict> verdict;
    if (!budget.empty()) {
      verdict = best_within(source->image, budget, arguments_.specs, quiet);
      outcomes.push_back(verdict->outcome);
    }
    add_fill_rates(source, outcomes);
    if (verdict) {
      verdict->outcome = outcomes.back();
      outcomes.pop_back();
    }

    for (std::size_t i = 0; i < asked; ++i) {
      const bool is_the_file = source->has_original && i == 0;
      results_.rows.push_back(row_of(is_the_file ? source->name : picture, outcomes[i].trial));
      if (is_the_file) results_.rows.back().push_back({"source", "Source", picture});
    }
    if (!verdict) return;
    const Outcome& pick = verdict->outcome;
    const std::string sentence = describe_verdict(budget, *verdict);
    if (try_formats && !arguments_.budget.empty()) {
      results_.notes.push_back(picture + ": " + sentence);
      results_.picks.push_back(verdict->meets_budget ? row_of(picture, pick.trial)
                                                     : unmet_row(picture, pick.trial));
    }
    if (!reporting) return;
    const auto is_pick = [&](const Outcome& outcome) {
      return preferring_shared_mips(outcome.trial.spec) == pick.trial.spec;
    };
    const bool adds_pick = std::ranges::none_of(std::span(outcomes).first(asked), is_pick);
    if (adds_pick) {
      std::erase_if(outcomes, is_pick);
      outcomes.insert(outcomes.begin(), pick);
    }
    sections_.push_back(report_section(*source, outcomes, asked + (adds_pick ? 1 : 0), sentence));
  }

  [[nodiscard]] double baseline_bytes(Extent size) const {
    const BlockLayout layout = format_of(baseline_spec()).layout(baseline_spec());
    std::size_t bytes = 0;
    for (int level = 0; level < (arguments_.mips ? full_level_count(size) : 1); ++level)
      bytes += layout.level_bytes(level_extent(size, level));
    return static_cast<double>(bytes);
  }

  [[nodiscard]] Row row_of(const std::string& name, const Trial& trial) const {
    Row row = trial_row(name, trial);
    if (gpu_) append_fill_rate(row, trial.fill_rate);
    return row;
  }

  const Arguments& arguments_;
  std::optional<Offscreen> gpu_;
  Sources sources_;
  std::shared_ptr<const SourceImage> given_source_;
  bool given_source_is_tried_ = false;
  bool emulated_ = false;
  Results results_;
  std::vector<ReportSection> sections_;
};

}  // namespace

ExitStatus compare_command(const Arguments& arguments) {
  require_asked_alpha(arguments);
  require_asked_family(arguments);
  if (!arguments.report.empty()) refuse_overwriting_input(arguments.report, arguments);
  std::vector<fs::path> files;
  for (const auto& input : arguments.inputs) {
    std::error_code ignored;
    for (const auto& file : fs::is_directory(input, ignored) ? pictures_in(input) : std::vector{input})
      files.push_back(file);
  }
  Comparison comparison(arguments, files);
  for (std::size_t i = 0; files.empty() && i < assets::default_textures.size(); ++i)
    comparison.add(default_subject(i, arguments.overrides));

  ExitStatus status = ExitStatus::done;
  const auto go_on_after_failure = [&](const auto& step) {
    try {
      step();
    } catch (const Error& error) {
      if (files.size() == 1) throw;
      print_error(error.what());
      status = ExitStatus::failed;
    }
  };
  ProgressBar progress(static_cast<int>(files.size()));
  for (int i = 0; i < std::ssize(files); progress.report(i++, 1)) {
    Subject subject;
    go_on_after_failure([&] { subject = open_subject(files[i], arguments); });
    if (subject.images.empty()) continue;
    refuse_overwriting_texture(arguments.report, subject);
    go_on_after_failure([&] { comparison.add(std::move(subject)); });
  }
  progress.finish();
  comparison.finish();
  return status;
}

}  // namespace wavetex::app
