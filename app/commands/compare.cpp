#include <algorithm>
#include <filesystem>
#include <map>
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
#include "app/study/lit_frame.hpp"
#include "app/study/packing/shared_budget.hpp"
#include "assets/generated/textures.hpp"
#include "assets/map_lists.hpp"
#include "assets/models/material_folder.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/pictures.hpp"
#include "renderer/textures/upload.hpp"

namespace wavetex::app {
namespace {

namespace fs = std::filesystem;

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

/// Absent unless `input` is a folder whose `pictures` are one material or more, and there is a budget or a
/// report for the whole of it.
std::optional<Asset> material_among(std::span<const fs::path> pictures, const fs::path& input,
                                    const Arguments& arguments) {
  if (pictures.size() < 2 || (arguments.budget.empty() && arguments.report.empty())) return std::nullopt;
  std::optional<Asset> material = read_material_folder(input, arguments.overrides);
  // Its texture files have been passed over.
  if (material) keep_maps(*material, [](const MapFile& map) { return has_picture_extension(map.path); });
  return material && !material->materials.empty() ? material : std::nullopt;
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

/// A map's part of a material's budget.
struct Share {
  std::optional<Verdict> verdict;
  /// The map whose texture it shares, if any.
  std::string same_as{};
};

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
    if (!subject.materials.empty()) return add_material(subject);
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
  /// A budget is for all of its maps together, and a report begins with its lit frame.
  void add_material(const Subject& subject) {
    const bool reporting = !arguments_.report.empty();
    const auto is_packed = [](const auto& map) { return map->has_original; };
    const bool shows_pack = arguments_.budget.empty() && std::ranges::all_of(subject.images, is_packed);
    Budget budget = arguments_.budget;
    for (const auto& map : subject.images) {
      if (reporting && arguments_.budget.empty() && !shows_pack)
        budget.gpu_bytes = budget.gpu_bytes.value_or(0) + baseline_bytes(*map, true);
    }
    // One map is the whole, and is judged as any picture is.
    std::optional<SharedVerdict> whole;
    if (!budget.empty() && subject.images.size() > 1) {
      whole = share_budget(subject, budget, arguments_.specs, arguments_.mips);
      std::ranges::for_each(whole->errors, print_warning);
    }
    const std::size_t first_section = sections_.size();
    std::vector<Outcome> picks;
    for (int i = 0; i < std::ssize(subject.images); ++i) {
      const auto& map = subject.images[i];
      Share share;
      if (whole)
        share = {whole->shares[i], whole->stored_as[i] == i ? "" : subject.images[whole->stored_as[i]]->name};
      if (shows_pack && reporting) share = {Verdict{stored_outcome(*map), true}};
      picks.push_back(about(map->name, [&] {
        return compare_on(map, map->name, true, whole || shows_pack ? &share : nullptr);
      }));
    }
    if (whole && !arguments_.budget.empty()) results_.notes.push_back(subject.name + ": " + whole->sentence);
    if (!reporting) return;
    sections_.insert(sections_.begin() + static_cast<std::ptrdiff_t>(first_section),
                     lit_section(subject, picks,
                                 whole        ? whole->sentence
                                 : shows_pack ? "As it was packed."
                                              : sections_.back().pick));
  }

  [[nodiscard]] ReportSection lit_section(const Subject& subject, std::span<const Outcome> picks,
                                          const std::string& sentence) {
    if (!gpu_) return material_section(subject, picks, {}, {}, sentence);
    constexpr Extent size{1280, 720};
    std::vector<std::shared_ptr<const Texture>> textures;
    for (const Outcome& pick : picks) textures.push_back(pick.texture);
    return material_section(subject, picks, lit_frame(gpu_->device, subject, {}, size),
                            lit_frame(gpu_->device, subject, textures, size), sentence);
  }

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
  /// A `share` takes the place of a budget of its own. Gives the pick, if there is one.
  Outcome compare_on(const std::shared_ptr<const SourceImage>& source, const std::string& picture,
                     bool try_formats, const Share* share = nullptr) {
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

  [[nodiscard]] static double baseline_bytes(const SourceImage& source, bool mips) {
    const Extent size = source.image.size();
    const BlockLayout layout = format_of(baseline_spec()).layout(baseline_spec());
    std::size_t bytes = 0;
    for (int level = 0; level < (mips ? full_level_count(size) : 1); ++level)
      bytes += layout.level_bytes(level_extent(size, level));
    // BC6H has twice BC1's rate.
    return static_cast<double>(source.hdr_levels.empty() ? bytes : 2 * bytes);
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
  std::map<fs::path, Asset> materials;
  for (const auto& input : arguments.inputs) {
    std::error_code ignored;
    std::vector<fs::path> found = fs::is_directory(input, ignored) ? pictures_in(input) : std::vector{input};
    if (std::optional<Asset> material = material_among(found, input, arguments)) {
      materials.emplace(input, std::move(*material));
      found = {input};
    }
    files.insert(files.end(), found.begin(), found.end());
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
    go_on_after_failure([&] {
      const auto material = materials.find(files[i]);
      if (material == materials.end()) {
        subject = open_subject(files[i], arguments);
        return;
      }
      subject = load_subject(material->second, arguments.overrides);
      std::ranges::for_each(subject.warnings, print_warning);
      // Those are the maps that could not be read.
      if (!material->second.side_files.empty()) status = ExitStatus::failed;
    });
    if (subject.images.empty()) continue;
    refuse_overwriting_texture(arguments.report, subject);
    go_on_after_failure([&] { comparison.add(std::move(subject)); });
  }
  progress.finish();
  comparison.finish();
  return status;
}

}  // namespace wavetex::app
