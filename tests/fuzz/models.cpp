// The OBJ and MTL readers. An input serves as both the model and its material library.

#include <cstdint>
#include <string>

#include "assets/models/obj/obj.hpp"
#include "codecs/core/file_io.hpp"
#include "tests/support/data.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace wavetex;
  static const testing::Scratch scratch;
  // A path that starts at the root could lead the fuzzer to any file on the machine.
  const ByteSpan file(data, size);
  if (const std::string text = obj::to_plain_text(file);
      text.find_first_of("/\\") != std::string::npos && text.find_first_of("mMbBnN") != std::string::npos)
    return 0;
  try {
    write_file(scratch / "a.mtl", file);
    (void)obj::read_model(file, scratch / "a.obj");
  } catch (const Error&) {
    return 0;
  }
  return 0;
}
