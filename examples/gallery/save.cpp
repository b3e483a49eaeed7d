#include "gallery/save.hpp"

#include <unistd.h>

#include <bit>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <stdexcept>

namespace mlopt::gallery {
namespace {

template <class Number>
void append_binary(std::string &bytes, Number number, std::endian order) {
  auto raw = std::bit_cast<std::array<char, sizeof number>>(number);
  if (order != std::endian::native) std::reverse(raw.begin(), raw.end());
  bytes.append(raw.data(), raw.size());
}

std::string to_npy(const Problem &problem, const std::vector<double> &x) {
  const Grid &grid = problem.grid();
  std::string shape = grid.dims == 0 ? std::to_string(std::ssize(x) / grid.fields) + "," : "";
  for (int d = grid.dims - 1; d >= 0; --d) shape += std::to_string(grid.axes[d].count) + ",";
  if (grid.fields > 1) shape += std::to_string(grid.fields);

  // The data start at a multiple of 64 bytes.
  constexpr uint16_t kHeaderBytes = 118;
  std::string header = "{'descr': '<f8', 'fortran_order': False, 'shape': (" + shape + ")}";
  header.resize(kHeaderBytes - 1, ' ');
  std::string bytes("\x93NUMPY\x01\x00", 8);
  append_binary(bytes, kHeaderBytes, std::endian::little);
  bytes += header + "\n";
  for (const double value : x) append_binary(bytes, value, std::endian::little);
  return bytes;
}

std::string triple(const Point &point) {
  std::array<char, 96> text{};
  const int length = std::snprintf(text.data(), text.size(), "%.17g %.17g %.17g\n", point[0], point[1], point[2]);
  return {text.data(), static_cast<size_t>(length)};
}

std::string vtk_grid(const Grid &grid) {
  const auto &[x, y, z] = grid.axes;
  return "DATASET STRUCTURED_POINTS\nDIMENSIONS " + std::to_string(x.count) + " " + std::to_string(y.count) + " " +
         std::to_string(z.count) + "\nORIGIN " + triple(grid.position({0, 0, 0})) + "SPACING " +
         triple({x.spacing(), y.spacing(), z.spacing()});
}

std::string vtk_mesh(const Mesh &mesh) {
  std::string bytes = "DATASET POLYDATA\nPOINTS " + std::to_string(mesh.points.size()) + " double\n";
  for (const auto &[x, y] : mesh.points) {
    for (const double coordinate : {x, y, 0.0}) append_binary(bytes, coordinate, std::endian::big);
  }
  const size_t count = mesh.triangles.size();
  bytes += "\nPOLYGONS " + std::to_string(count) + " " + std::to_string(4 * count) + "\n";
  for (const auto &[a, b, c] : mesh.triangles) {
    for (const int64_t item : {int64_t{3}, a, b, c}) {
      append_binary(bytes, static_cast<int32_t>(item), std::endian::big);
    }
  }
  return bytes + "\n";
}

std::string to_vtk(const Problem &problem, const std::vector<double> &x) {
  const Mesh *mesh = problem.mesh();
  const int fields = problem.grid().fields;
  const int64_t points = mesh != nullptr ? std::ssize(mesh->points) : problem.grid().nodes();
  std::string bytes = "# vtk DataFile Version 3.0\n" + std::string(problem.definition().name) + "\nBINARY\n";
  bytes += mesh != nullptr ? vtk_mesh(*mesh) : vtk_grid(problem.grid());
  bytes += "POINT_DATA " + std::to_string(points) + "\n";
  for (int field = 0; field < fields; ++field) {
    bytes += "SCALARS u" + (fields > 1 ? std::to_string(field) : "") + " double 1\nLOOKUP_TABLE default\n";
    for (int64_t i = field; i < fields * points; i += fields) {
      append_binary(bytes, i < std::ssize(x) ? x[i] : 0.0, std::endian::big);
    }
    bytes += "\n";
  }
  return bytes;
}

void check_format(const Problem &problem, const std::string &name) {
  if (name.ends_with(".npy")) return;
  if (!name.ends_with(".vtk")) throw std::invalid_argument("the name '" + name + "' must end in .npy or .vtk");
  if (problem.grid().dims == 0 && problem.mesh() == nullptr) {
    throw std::invalid_argument(std::string(problem.definition().name) + " has no mesh to draw; save it as .npy");
  }
}

[[noreturn]] void fail_to_write(const std::string &name) {
  throw std::runtime_error("cannot write " + name + ": " + std::strerror(errno));
}

}  // namespace

void check_file_name(const Problem &problem, const std::string &name) {
  check_format(problem, name);
  if (access(name.c_str(), W_OK) == 0) return;
  const std::filesystem::path folder = std::filesystem::path(name).replace_filename(".");
  if (errno != ENOENT || access(folder.c_str(), W_OK) != 0) fail_to_write(name);
}

void save(const Problem &problem, const std::vector<double> &x, const std::string &name) {
  check_format(problem, name);
  const std::string bytes = name.ends_with(".npy") ? to_npy(problem, x) : to_vtk(problem, x);
  std::FILE *file = std::fopen(name.c_str(), "wb");
  const bool written = file != nullptr && std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size();
  if (file == nullptr || std::fclose(file) != 0 || !written) fail_to_write(name);
}

}  // namespace mlopt::gallery
