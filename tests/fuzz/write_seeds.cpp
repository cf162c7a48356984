// Fills a folder with a starting corpus for each fuzzer.

#include <filesystem>
#include <string>

#include "codecs/containers/container.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/image/hdr_writers.hpp"
#include "codecs/image/pictures.hpp"
#include "tests/support/hdr_pictures.hpp"
#include "tests/support/made_basis.hpp"
#include "tests/support/made_hdr_files.hpp"
#include "tests/support/made_models.hpp"
#include "tests/support/made_pictures.hpp"
#include "tests/support/made_profiles.hpp"
#include "tests/support/made_sets.hpp"
#include "tests/support/process.hpp"

int main(int argc, char** argv) {
  using namespace wavetex;
  using namespace wavetex::testing;
  if (argc != 2) return 2;
  const std::filesystem::path root = argv[1];
  for (const char* name : {"files", "decoders", "models"}) make_folder(root / name);

  for (const std::string& variant : format_variants()) {
    const Spec spec(variant);
    const Texture texture = encode(mixed_picture({64, 32}, variant.size() % 2 == 0), spec);
    ByteWriter seed;
    seed.append(bytes_of(variant + "\n\x3F\x1F"));
    seed.append(texture.levels[0]);
    write_file(root / "decoders" / plain_name(variant), seed.view());
    for (const Container& container : containers()) {
      if (!container.holds(spec)) continue;
      write_file(root / "files" / (plain_name(variant) + "." + std::string(container.extension)),
                 write_texture(container, encode(mixed_picture({8, 8}), spec, {.mips = container.holds_mips}),
                               {container.holds_zstd && variant == "bc1"}));
    }
  }
  int count = 0;
  const auto add_seed = [&](const Bytes& file) {
    write_file(root / "files" / ("set" + std::to_string(count++)), file);
  };
  for (const Container& container : containers()) {
    if (!container.holds_sets) continue;
    for (const Shape shape : made_shapes)
      add_seed(
          write_textures(container, made_set(Spec("bc1"), shape), {container.holds_zstd && shape.faces > 1}));
    for (const Description& description : made_descriptions)
      add_seed(write_textures(container, made_set(Spec("bc3"), {}, description)));
  }
  for (const Bytes& file : foreign_files()) add_seed(file);
  for (const auto& files : {made_hdr_pictures(), made_float_textures()}) {
    for (const MadeHdrFile& made : files) write_file(root / "files" / ("float_" + made.name), made.file);
  }
  std::vector<std::string> ignored;
  add_seed(write_radiance(hdr_picture({12, 5}), ignored));
  try {
    add_seed(write_exr(hdr_picture({12, 20})));
  } catch (const Error& error) {
    // A build without OpenEXR has no such reader to seed.
    if (error.kind() != ErrorKind::unsupported) throw;
  }

  const auto add_level_seed = [&](const Texture& texture) {
    ByteWriter seed;
    seed.append(bytes_of(texture.spec.text() + "\n\x3F\x1F"));
    seed.append(texture.levels[0]);
    write_file(root / "decoders" / ("random" + std::to_string(count++)), seed.view());
  };
  for (const std::string& variant : decode_only_variants()) {
    const Spec spec(variant);
    add_level_seed(random_texture(spec, {64, 32}));
    for (const Container& container : containers()) {
      if (!container.holds(spec)) continue;
      add_seed(write_texture(container, random_texture(spec, {12, 8}, container.holds_mips),
                             {container.holds_zstd && spec.given("channels")}));
    }
  }
  for (const int history_size : {0, 1, 64}) {
    MadeEtc1s made{.grey_endpoints = history_size == 1,
                   .raw_selectors = history_size < 64,
                   .history_size = history_size};
    made.header.size = {64, 32};
    add_level_seed(read_texture(made.make().file).texture);
    made.header.size = {8, 8};
    made.header.faces = 6;
    made.header.layers = made.levels = 2;
    add_seed(made.make().file);
  }

  const std::string picture = (root / "files/a.png").string();
  save_png(picture, mixed_picture({9, 7}, true));
  for (const char* extension :
       {"jpg", "tga", "bmp", "gif", "ppm", "pbm", "pam", "webp", "tif", "psd", "psb"}) {
    run({"convert", picture, picture + "." + extension});
    run({"convert", picture, "-alpha", "off", "-colors", "20", "-compress", "rle",
         picture + ".rle." + extension});
  }
  const Bytes wide = made_icc("Wide", display_p3);
  const std::string profile = (root / "files/a.icc").string();
  write_file(profile, wide);
  for (const char* extension : {"jpg", "png", "bmp", "webp", "tif", "psd"})
    run({"convert", picture, "-profile", profile, picture + ".icc." + extension});
  add_seed(MadePsd{.mode = 4,
                   .channels = std::vector(5, Bytes(2, 200)),
                   .layers = -1,
                   .resources = {{1039, made_cmyk_icc("Press")}}}
               .file());
  add_seed(MadePsd{.mode = 1,
                   .bits = 16,
                   .channels = std::vector(2, Bytes(4, 200)),
                   .layers = -1,
                   .resources = {{1039, made_grey_icc("Grey", 1.8)}}}
               .file());
  add_seed(MadeHeif{.codec = heif_compression_HEVC, .alpha = true, .icc = wide, .orientation = 6}.file(
      {9, 9, 9, 9}));
  add_seed(MadeHeif{.bits = 10, .primaries = 9, .transfer = 16}.file({500, 400, 300}));
  for (const MadePicture& made : made_pictures()) write_file(root / "files" / made.name, made.file);
  run({"convert", picture, "-colors", "16", "bmp2:" + picture + ".os2.bmp"});
  run({"convert", picture, "-colorspace", "cmyk", picture + ".cmyk.pam"});
  run({"convert", picture, "-colorspace", "cmyk", "-depth", "16", picture + ".cmyk.tif"});
  run({"convert", picture, "-depth", "12", "-interlace", "plane", picture + ".12.tif"});
  run({"convert", picture, "-type", "PaletteAlpha", "-define", "tiff:tile-geometry=16x16",
       picture + ".tiles.tif"});
  for (const MadeGltf& model : made_gltf_models()) {
    const std::string name = std::to_string(count++);
    write_file(root / "models" / (name + ".glb"), model.glb());
    write_file(root / "models" / (name + ".gltf"), bytes_of(model.gltf()));
  }
  write_file(root / "models/outside.gltf", bytes_of(MadeGltf().gltf("a.bin")));
  write_file(
      root / "models/tiles",
      bytes_of(std::string("mtllib a.mtl\nnewmtl m\nPr 0.5\nd 0.5\nmap_Ke -clamp on a.<UDIM>.png\n"
                           "norm -bm 2 a.mtl\nmap_d -imfchan g a.mtl\nusemtl m\nv 0 0 0 1 0 0\nv 1 0 0\n"
                           "v 0 1 0\nvt 0 0\nvt 3 0\nvt 1 2\nvn 0 0 1\nf 1/1/1 2/2/1 3/3/1\n")));
  write_file(root / "models/commas",
             bytes_of(std::string("mtllib a.mtl # x\nnewmtl Ö#1 # y\nKd 0,5\nv 0,5 0 0\nv 1 0 0\nv 0 1,5 0\n"
                                  "usemtl ö#1\nf 1 2 3\n")));
  write_file(root / "models/plain",
             bytes_of(std::string(
                 "v 0 0 0\nv 2 0 0\nv 2 2 0\nv 1 1 0\nv 0 2 0\nvt 0 1\nf 1/1 2/1 \\\n3/1 -2 -1 # x\n")));
  write_file(root / "models/materials",
             bytes_of(std::string("mtllib a.mtl\r\nnewmtl m\nKd 1 0 0\nmap_Kd -s 2 2 -bm 1 a.png\nv 0 0 0\nv "
                                  "1 0 0\nv 0 1 0\nvn 0 0 1\nusemtl m\nf 1 2 3\n")));
}
