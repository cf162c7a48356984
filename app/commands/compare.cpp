#include <algorithm>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include "app/commands/comparison.hpp"
#include "app/commands/folders.hpp"
#include "app/commands/inputs.hpp"
#include "app/commands/originals.hpp"
#include "app/output/messages.hpp"
#include "assets/generated/textures.hpp"
#include "assets/models/material_folder.hpp"
#include "codecs/core/fail.hpp"

namespace wavetex::app {
namespace {

namespace fs = std::filesystem;

/// Absent unless `input` is a folder whose `pictures` are one material or more, and there is a budget or a
/// report for the whole of it.
std::optional<Asset> material_among(std::span<const fs::path> pictures, const fs::path& input,
                                    const Arguments& arguments) {
  if (pictures.size() < 2 || (arguments.budget.empty() && arguments.report.empty())) return std::nullopt;
  return read_materials_among(pictures, input, arguments.overrides);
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

void add(Comparison& comparison, Subject subject, Originals& originals) {
  if (!subject.materials.empty()) return comparison.add_material(subject);
  const std::shared_ptr<const SourceImage> original =
      subject.images[0]->stored ? originals.of(*subject.images[0]) : nullptr;
  if (original) subject = with_source(std::move(subject), *original);
  const bool try_formats = !original || originals.take_turn_of_source();
  for (const auto& source : subject.images) {
    about(source->name,
          [&] { comparison.add_picture(source, original ? original->name : source->name, try_formats); });
  }
}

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
  Comparison comparison(arguments);
  Originals originals(arguments, files);
  for (std::size_t i = 0; files.empty() && i < assets::default_textures.size(); ++i)
    add(comparison, default_subject(i, arguments.overrides), originals);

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
      if (material->second.lacks_maps) status = ExitStatus::failed;
    });
    if (subject.images.empty()) continue;
    refuse_overwriting_texture(arguments.report, subject);
    go_on_after_failure([&] { add(comparison, std::move(subject), originals); });
  }
  progress.finish();
  comparison.finish();
  return status;
}

}  // namespace wavetex::app
