// Formats tried on one picture, and the pick among them.

#include "app/commands/comparison.hpp"

#include <algorithm>
#include <utility>

#include "app/commands/inputs.hpp"
#include "app/output/messages.hpp"
#include "app/study/fill_rates.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/maths.hpp"
#include "renderer/textures/upload.hpp"

namespace wavetex::app {
namespace {

/// In place of a pick: no format, and the nearest result's figures under keys of their own.
Row unmet_row(const std::string& picture, const Trial& nearest) {
  Row row{{"input", "", picture}, {"format", "", {}}, {"nearest", "", nearest.spec.text()}};
  for (Field& field : trial_row(picture, nearest)) {
    if (!field.key.ends_with("bytes") && !field.key.ends_with("psnr") && !field.key.ends_with("flip") &&
        !field.key.ends_with("log_error"))
      continue;
    field.key.insert(0, "nearest_");
    row.push_back(std::move(field));
  }
  return row;
}

}  // namespace

Comparison::Comparison(const Arguments& arguments) : arguments_(arguments) {
  try {
    results_.device = gpu_.emplace(arguments.device).device.name();
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::graphics) throw;
    print_warning(fmt::format("no fill rates: {}", error.what()));
  }
}

void Comparison::add_picture(const std::shared_ptr<const SourceImage>& source, const std::string& picture,
                             bool try_formats) {
  compare_on(source, picture, try_formats, nullptr);
}

void Comparison::finish() {
  if (arguments_.mips && arguments_.style() == OutputStyle::table)
    results_.notes.insert(results_.notes.begin(),
                          "Sizes count all levels. The Mips columns are of levels 0 to 3; bpp and the "
                          "other qualities are of level 0.");
  print_results(results_, arguments_.style());
  if (!arguments_.report.empty())
    write_file(arguments_.report, bytes_of(report_page(sections_, results_.device, results_.caveats)));
}

Outcome Comparison::tried(const SourceImage& source, const Spec& spec, const EncodeOptions& options) const {
  Outcome outcome = try_format(source.image, arguments_.mips ? preferring_shared_mips(spec) : spec, options);
  add_flip(outcome.trial, source.image, *outcome.texture, options);
  return outcome;
}

std::vector<Outcome> Comparison::run_trials(const SourceImage& source, const EncodeOptions& options,
                                            bool try_formats) const {
  std::vector<Outcome> outcomes;
  if (source.has_original) {
    add_flip(outcomes.emplace_back(stored_outcome(source)).trial, source.image, *source.stored, options);
    if (arguments_.mips && !outcomes[0].trial.has_mips())
      print_warning(source.name + ": it has no mips to count");
  }
  const bool automatic = arguments_.specs.empty();
  if (!try_formats || (automatic && source.has_original)) return outcomes;
  for (const Spec& spec : specs_to_try(source, arguments_)) outcomes.push_back(tried(source, spec, options));
  return outcomes;
}

void Comparison::add_fill_rates(const std::shared_ptr<const SourceImage>& source,
                                std::vector<Outcome>& outcomes) {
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

Outcome Comparison::compare_on(const std::shared_ptr<const SourceImage>& source, const std::string& picture,
                               bool try_formats, const Share* share) {
  const bool reporting = !arguments_.report.empty();
  const EncodeOptions quiet = source->described({.mips = arguments_.mips});
  std::vector<Outcome> outcomes =
      run_trials(*source, source->described({.mips = arguments_.mips, .on_warning = warnings_about(picture)}),
                 try_formats);
  const std::size_t asked = outcomes.size();
  if (reporting) {
    std::vector<Spec> specs(asked);
    std::transform(outcomes.begin(), outcomes.end(), specs.begin(),
                   [](const Outcome& outcome) { return outcome.trial.spec; });
    for (const Spec& spec : curve_specs(specs)) outcomes.push_back(tried(*source, spec, quiet));
  }
  // A report always has a pick: with no budget, the best in the memory that BC1 takes, or for HDR in
  // BC6H's, which is twice that.
  Budget budget = try_formats || reporting ? arguments_.budget : Budget{};
  if (reporting && budget.empty()) budget.gpu_bytes = baseline_bytes(*source, arguments_.mips);
  std::optional<Verdict> verdict = share ? share->verdict : std::nullopt;
  if (!share && !budget.empty()) verdict = best_within(source->image, budget, arguments_.specs, quiet);
  if (verdict) outcomes.push_back(verdict->outcome);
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
  if (!verdict) return {};
  const Outcome& pick = verdict->outcome;
  const std::string sentence = !share ? describe_verdict(budget, *verdict)
                               : share->same_as.empty()
                                   ? fmt::format("Its share is {}.", trial_text(pick.trial))
                                   : fmt::format("It shares the texture of {}.", share->same_as);
  if (try_formats && !arguments_.budget.empty()) {
    results_.notes.push_back(picture + ": " + sentence);
    results_.picks.push_back(verdict->meets_budget ? row_of(picture, pick.trial)
                                                   : unmet_row(picture, pick.trial));
    if (share && !share->same_as.empty()) mark_as_shared(results_.picks.back(), share->same_as);
  }
  if (!reporting) return pick;
  const auto is_pick = [&](const Outcome& outcome) {
    return preferring_shared_mips(outcome.trial.spec) == pick.trial.spec &&
           outcome.texture->size == pick.texture->size;
  };
  const bool adds_pick = std::ranges::none_of(std::span(outcomes).first(asked), is_pick);
  if (adds_pick) {
    std::erase_if(outcomes, is_pick);
    outcomes.insert(outcomes.begin(), pick);
  }
  sections_.push_back(report_section(*source, outcomes, asked + (adds_pick ? 1 : 0), sentence));
  return pick;
}

double Comparison::baseline_bytes(const SourceImage& source, bool mips) {
  const Extent size = source.image.size();
  const BlockLayout layout = format_of(baseline_spec()).layout(baseline_spec());
  std::size_t bytes = 0;
  for (int level = 0; level < (mips ? full_level_count(size) : 1); ++level)
    bytes += layout.level_bytes(level_extent(size, level));
  // BC6H has twice BC1's rate.
  return static_cast<double>(source.hdr_levels.empty() ? bytes : 2 * bytes);
}

Row Comparison::row_of(const std::string& name, const Trial& trial) const {
  Row row = trial_row(name, trial);
  if (gpu_) append_fill_rate(row, trial.fill_rate);
  return row;
}

}  // namespace wavetex::app
