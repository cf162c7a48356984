#include "app/commands/inputs.hpp"
#include "app/offscreen.hpp"
#include "app/output/messages.hpp"
#include "app/report/report.hpp"
#include "assets/textures.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/image/pictures.hpp"
#include "renderer/fill_rate.hpp"
#include "renderer/upload.hpp"

namespace wavetex::app {
namespace {

/// Works through the inputs one picture at a time, so that memory does not grow with their number.
class Comparison {
 public:
  explicit Comparison(const Arguments& arguments) : arguments_(arguments) {
    try {
      results_.device = gpu_.emplace().device.name();
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::graphics) throw;
      print_warning(fmt::format("no fill rates: {}", error.what()));
    }
    if (!arguments.source.empty()) reference_ = open_subject(arguments.source, arguments).images[0];
  }

  void add(Subject subject) {
    if (!subject.images[0]->stored) {
      if (arguments_.source.empty()) reference_ = subject.images[0];
    } else if (reference_ &&
               (!arguments_.source.empty() || reference_->image.size() == subject.images[0]->image.size())) {
      subject = with_source(std::move(subject), reference_->image);
    }
    for (const auto& source : subject.images) about(source->name, [&] { compare_on(source); });
  }

  void finish() const {
    print_results(results_, arguments_.style());
    if (!arguments_.report.empty())
      write_file(arguments_.report, bytes_of(report_page(sections_, results_.device)));
  }

 private:
  [[nodiscard]] std::vector<Outcome> run_trials(const SourceImage& source,
                                                const EncodeOptions& options) const {
    std::vector<Outcome> outcomes;
    if (source.has_original) outcomes.push_back(stored_outcome(source));
    const bool automatic = arguments_.specs.empty();
    if (automatic && source.has_original) return outcomes;
    for (const Spec& spec : automatic ? suitable_specs(source.image) : arguments_.specs)
      outcomes.push_back(try_format(source.image, spec, options));
    return outcomes;
  }

  void add_fill_rates(const std::shared_ptr<const SourceImage>& source, std::vector<Outcome>& outcomes) {
    if (!gpu_) return;
    constexpr SamplerOptions bilinear{.filtering = Filtering::bilinear};
    std::vector<Samplers> candidates;
    candidates.reserve(outcomes.size() + 1);
    for (const Outcome& outcome : outcomes)
      candidates.push_back({upload(gpu_->device, *outcome.texture, bilinear)});
    candidates.push_back({upload(gpu_->device, encode(source->image, baseline_spec()), bilinear)});
    const auto rates = FillRateMeter(gpu_->device, "flat", {"", {source}}, {512, 512}).compare(candidates, 5);
    for (std::size_t i = 0; i < outcomes.size(); ++i)
      outcomes[i].trial.fill_rate = fill_rate_of(rates[i], rates.back(), candidates[i][0]->fetches());
  }

  void compare_on(const std::shared_ptr<const SourceImage>& source) {
    const bool reporting = !arguments_.report.empty();
    const EncodeOptions quiet{.colour_space = source->colour_space};
    std::vector<Outcome> outcomes = run_trials(
        *source, {.colour_space = source->colour_space, .on_warning = warnings_about(source->name)});
    const std::size_t asked = outcomes.size();
    if (reporting) {
      std::vector<Spec> tried(asked);
      std::transform(outcomes.begin(), outcomes.end(), tried.begin(),
                     [](const Outcome& outcome) { return outcome.trial.spec; });
      for (const Spec& spec : curve_specs(tried)) outcomes.push_back(try_format(source->image, spec, quiet));
    }
    // A report always has a pick: with no budget, the best in the memory that BC1 takes.
    Budget budget = arguments_.budget;
    if (reporting && budget.empty())
      budget.gpu_bytes = static_cast<double>(
          format_of(baseline_spec()).layout(baseline_spec()).level_bytes(source->image.size()));
    std::optional<Outcome> pick =
        budget.empty() ? std::nullopt : best_within(source->image, budget, arguments_.specs, quiet);
    if (pick) outcomes.push_back(*pick);
    add_fill_rates(source, outcomes);
    if (pick) {
      pick = outcomes.back();
      outcomes.pop_back();
    }

    for (std::size_t i = 0; i < asked; ++i) results_.rows.push_back(row_of(source->name, outcomes[i].trial));
    const std::string verdict = budget.empty() ? "" : describe_pick(budget, pick ? &pick->trial : nullptr);
    if (!arguments_.budget.empty()) {
      results_.notes.push_back(source->name + ": " + verdict);
      results_.picks.push_back(pick ? row_of(source->name, pick->trial)
                                    : Row{{"input", "", source->name}, {"format", "", {}}});
    }
    if (reporting) sections_.push_back(report_section(*source, outcomes, asked, verdict));
  }

  [[nodiscard]] Row row_of(const std::string& name, const Trial& trial) const {
    Row row = trial_row(name, trial);
    if (gpu_) append_fill_rate(row, trial.fill_rate);
    return row;
  }

  const Arguments& arguments_;
  std::optional<Offscreen> gpu_;
  std::shared_ptr<const SourceImage> reference_;
  Results results_;
  std::vector<std::string> sections_;
};

}  // namespace

ExitStatus compare_command(const Arguments& arguments) {
  if (!arguments.report.empty()) refuse_overwriting_input(arguments.report, arguments);
  std::vector<std::filesystem::path> files;
  for (const auto& input : arguments.inputs) {
    std::error_code ignored;
    for (const auto& file :
         std::filesystem::is_directory(input, ignored) ? list_pictures(input) : std::vector{input})
      files.push_back(file);
  }
  Comparison comparison(arguments);
  for (std::size_t i = 0; files.empty() && i < assets::default_textures.size(); ++i)
    comparison.add(default_subject(i));

  ExitStatus status = ExitStatus::done;
  ProgressBar progress(static_cast<int>(files.size()));
  for (int i = 0; i < std::ssize(files); progress.report(i++, 1)) {
    try {
      comparison.add(open_subject(files[i], arguments));
    } catch (const Error& error) {
      if (files.size() == 1) throw;
      print_error(error.what());
      status = ExitStatus::failed;
    }
  }
  progress.finish();
  comparison.finish();
  return status;
}

}  // namespace wavetex::app
