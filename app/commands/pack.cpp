#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "app/commands/pack_inputs.hpp"
#include "app/output/messages.hpp"
#include "app/study/packing/packer.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {
namespace {

Target target_of(const Budget& budget) {
  if ((budget.gpu_bytes ? 1 : 0) + (budget.psnr ? 1 : 0) + (budget.flip ? 1 : 0) != 1)
    fail(ErrorKind::usage, "give one target: --max-memory, --min-psnr or --max-flip");
  return budget.gpu_bytes ? Target{Target::Kind::memory, *budget.gpu_bytes}
         : budget.psnr    ? Target{Target::Kind::psnr, *budget.psnr}
                          : Target{Target::Kind::flip, *budget.flip};
}

[[noreturn]] void refuse(const Packing& packing, Target target, Family family,
                         const std::vector<PackAsset::Map*>& maps) {
  const std::string among =
      family == Family::all
          ? ""
          : fmt::format(" among {} formats", family_names[static_cast<std::size_t>(family)]);
  if (target.kind == Target::Kind::memory) {
    fail(ErrorKind::unsupported,
         "{} is too little{}, so nothing is written; the least that would do is --max-memory {} ({})",
         target_text(target), among, packing.least_bytes,
         byte_count_text(static_cast<double>(packing.least_bytes)));
  }
  for (std::size_t i = 0; i < maps.size(); ++i) {
    const std::optional<Trial>& trial = packing.maps[i].trial;
    if (!trial || quality_margin(*trial, target) >= 0) continue;
    print_error(fmt::format("{}: the nearest is {}, with {}", maps[i]->name, trial->spec.text(),
                            target.kind == Target::Kind::psnr
                                ? fmt::format("{:.2f} dB", target.value + quality_margin(*trial, target))
                                : fmt::format("a FLIP of {:.4f}", measured_choice(*trial).flip.value_or(1))));
  }
  fail(ErrorKind::unsupported, "not every map can have {}{}, so nothing is written", target_text(target),
       among);
}

Row row_of(const std::string& input, const std::string& output, const PackedMap& map,
           const std::string& same_as) {
  const Trial& trial = *map.trial;
  Row row = trial_row(input, trial);
  for (Field& field : row) {
    if (field.key == "ssim" || field.key == "encode_seconds" || field.key == "angular_error")
      field.heading.clear();
  }
  // The container is not always a .wtx, whose size that is.
  std::erase_if(row, [](const Field& field) { return field.key == "file_bytes"; });
  // A map of one texel has no mips.
  if (!trial.has_mips()) row.push_back(decimal("mips_psnr", "Mips dB", trial.on_screen().psnr, 2));
  row.insert(row.begin() + 1, {"output", "Output", output});
  row.push_back(whole("stored_width", "", map.stored_size.width));
  row.push_back(whole("stored_height", "", map.stored_size.height));
  if (map.stored_size != trial.size)
    row.push_back(
        {"stored_size", "Stored at", fmt::format("{}x{}", map.stored_size.width, map.stored_size.height)});
  if (!same_as.empty()) mark_as_shared(row, same_as);
  return row;
}

ExitStatus pack(const Arguments& arguments, Target target) {
  PackInputs inputs(arguments);
  if (inputs.map_count() == 0)
    fail(ErrorKind::io, "{}: there is no map to pack", to_utf8(arguments.inputs[0]));
  std::vector<PackAsset::Map*> maps;
  for (PackAsset& asset : inputs.assets) {
    for (PackAsset::Map& map : asset.maps) maps.push_back(&map);
  }

  PackFolder folder(arguments.output, inputs.files);
  ProgressBar progress(inputs.map_count());
  const auto load = [&](int map, bool is_first_time) {
    std::vector<std::string> warnings;
    auto source =
        std::make_shared<const SourceImage>(load_map(inputs.map_file(map), arguments.overrides, warnings));
    maps[map]->reading = reading_of(*source, arguments.overrides.to_srgb);
    if (is_first_time) std::ranges::for_each(warnings, print_warning);
    return source;
  };
  const PackIo io{load,
                  [&](int map, const std::shared_ptr<const Texture>& texture) { folder.keep(map, *texture); },
                  [&](int map, double done) { progress.report(map, done); }};
  const Packing packing =
      pack_maps(inputs.map_count(), inputs.materials(), io, target, {.family = arguments.budget.family});
  progress.finish();

  bool has_failures = inputs.has_failures;
  for (std::size_t i = 0; i < maps.size(); ++i) {
    const PackedMap& map = packing.maps[i];
    if (!map.error.empty()) print_error(map.error);
    has_failures = has_failures || !map.error.empty();
    if (map.trial) maps[i]->texture = map.stored_as;
  }
  if (!packing.meets_target) refuse(packing, target, arguments.budget.family, maps);
  for (const PackedMap& map : packing.maps) std::ranges::for_each(map.warnings, print_warning);
  const SavedPack saved = folder.commit(inputs.assets);
  std::ranges::for_each(saved.warnings, print_warning);

  Results results;
  for (int i = 0; i < std::ssize(maps); ++i) {
    const PackedMap& map = packing.maps[i];
    if (map.trial)
      results.rows.push_back(row_of(maps[i]->name, to_utf8(saved.files[i]), map,
                                    map.stored_as == i ? "" : maps[map.stored_as]->name));
  }
  results.notes = {describe_packing(packing, target), "Manifest: " + to_utf8(saved.manifest)};
  results.total = {whole("gpu_bytes", "", packing.gpu_bytes),
                   whole("usual_gpu_bytes", "", packing.usual_bytes),
                   decimal("mips_psnr", "", packing.mips_psnr, 2),
                   {"manifest", "", to_utf8(saved.manifest)}};
  print_results(results, arguments.style());
  return has_failures ? ExitStatus::failed : ExitStatus::done;
}

}  // namespace

ExitStatus pack_command(const Arguments& arguments) {
  if (arguments.picks_face || arguments.picks_layer)
    fail(ErrorKind::usage, "pack takes no --face or --layer; `wavetex encode` takes cube maps and arrays");
  const Target target = target_of(arguments.budget);
  ExitStatus status = ExitStatus::done;
  with_threads(arguments.threads, [&] { status = pack(arguments, target); });
  return status;
}

}  // namespace wavetex::app
