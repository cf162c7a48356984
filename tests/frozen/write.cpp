// Adds a frozen file for each format variant and container that has none yet, and each missing encoder hash.

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <string>
#include <utility>

#include "codecs/core/format.hpp"
#include "tests/frozen/frozen.hpp"
#include "tests/frozen/sets.hpp"
#include "tests/support/made_basis.hpp"
#include "tests/support/made_sets.hpp"

int main() {
  using namespace wavetex;
  using namespace wavetex::testing;
  std::ofstream table(frozen_folder() / "pixels.tsv", std::ios::app);
  const auto freeze = [&](const std::string& name, const Spec& spec, Extent size, bool alpha) {
    if (std::filesystem::exists(frozen_folder() / name)) return;
    save_texture(frozen_folder() / name,
                 encode(mixed_picture(size, alpha), spec, {.mips = !name.ends_with(".astc")}),
                 {name.ends_with(".ktx2")});
    table << name << '\t' << pixel_hash(load_texture(frozen_folder() / name)) << '\n';
  };
  for (const std::string& variant : format_variants()) {
    const Spec spec(variant);
    const Format& format = format_of(spec);
    const bool any_size = !format.holds_size || format.holds_size(spec, {3, 3});
    freeze(plain_name(variant) + ".wtx", spec, format.layout ? Extent{32, 16} : Extent{128, 64}, false);
    freeze(plain_name(variant) + "_alpha.wtx", spec,
           !any_size       ? Extent{16, 32}
           : format.layout ? Extent{21, 14}
                           : Extent{70, 45},
           true);
  }
  for (const auto& file : {std::pair{"bc7.dds", "bc7"},
                           {"bc3.ktx", "bc3"},
                           {"bc1.ktx2", "bc1"},
                           {"astc.astc", "astc"},
                           {"pvrtc.pvr", "pvrtc"}})
    freeze(file.first, Spec(file.second), {32, 16}, true);

  for (const std::string& variant : decode_only_variants()) {
    const std::string name = plain_name(variant) + ".wtx";
    if (std::filesystem::exists(frozen_folder() / name)) continue;
    save_texture(frozen_folder() / name, random_texture(Spec(variant), {61, 30}, true));
    table << name << '\t' << pixel_hash(load_texture(frozen_folder() / name)) << '\n';
  }

  for (const FrozenSet& frozen : frozen_sets()) {
    if (std::filesystem::exists(frozen_folder() / frozen.name)) continue;
    save_textures(frozen_folder() / frozen.name,
                  made_set(Spec(frozen.spec), frozen.shape, frozen.description, frozen.colour_space));
    table << frozen.name << '\t' << pixel_hash(load_texture(frozen_folder() / frozen.name)) << '\n';
  }

  const auto known = read_table(frozen_folder() / "encoders.tsv");
  std::ofstream hashes(frozen_folder() / "encoders.tsv", std::ios::app);
  for (const std::string& variant : format_variants()) {
    const bool missing = std::ranges::none_of(known, [&](const auto& row) { return row[0] == variant; });
    if (missing && format_of(Spec(variant)).own_encoder)
      hashes << variant << '\t' << encoder_hash(Spec(variant)) << '\n';
  }
}
