#include "output/solution/hdf5_file.hpp"

#include <array>
#include <utility>

#include "core/collective.hpp"

namespace steadfast::hdf5 {
namespace {

Handle file_access() {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);  // failures become exceptions, and are printed once
  Handle access(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && H5_VERS_MINOR == 10)
  checked(H5Pset_file_locking(access, false, true));  // a file never changes once it has its name
#endif
  return access;
}

Handle space_of(int ni, int nj) {
  const std::array<hsize_t, 2> shape{static_cast<hsize_t>(nj), static_cast<hsize_t>(ni)};
  return Handle(H5Screate_simple(2, shape.data(), nullptr));
}

Handle selection(hid_t array, Box box) {
  Handle space(H5Dget_space(array));
  const std::array<hsize_t, 2> first{static_cast<hsize_t>(box.j0), static_cast<hsize_t>(box.i0)};
  const std::array<hsize_t, 2> count{static_cast<hsize_t>(box.nj), static_cast<hsize_t>(box.ni)};
  checked(box.size() == 0 ? H5Sselect_none(space)
                          : H5Sselect_hyperslab(space, H5S_SELECT_SET, first.data(), nullptr, count.data(), nullptr));
  return space;
}

Handle text_type(std::size_t size) {
  Handle type(H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(type, size));
  return type;
}

void write_scalar(hid_t object, const std::string& name, hid_t type, const void* value) {
  const Handle attribute(
      H5Acreate2(object, name.c_str(), type, Handle(H5Screate(H5S_SCALAR)), H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(attribute, type, value));
}

std::string read_text(hid_t attribute, hid_t type) {
  if (checked(H5Tis_variable_str(type)) == 0) {
    std::vector<char> letters(H5Tget_size(type) + 1);
    checked(H5Aread(attribute, type, letters.data()));
    return letters.data();
  }
  char* letters = nullptr;
  checked(H5Aread(attribute, type, static_cast<void*>(&letters)));
  std::string text = letters != nullptr ? letters : "";
  H5free_memory(letters);
  return text;
}

}  // namespace

hid_t checked(hid_t result) {
  if (result >= 0) return result;
  std::string reason = "HDF5 failed";
  const auto keep = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep, &reason);
  std::erase(reason, '\n');
  throw Error(reason);
}

Handle::Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}

Handle::~Handle() {
  if (id_ >= 0) H5Idec_ref(id_);
}

void Handle::close() { checked(H5Idec_ref(std::exchange(id_, H5I_INVALID_HID))); }

Handle create_file(MPI_Comm comm, const std::filesystem::path& path) {
  const Handle access = file_access();
  // Starting MPI-IO takes longer than a single rank needs for the whole file.
  if (size_of(comm) > 1) checked(H5Pset_fapl_mpio(access, comm, MPI_INFO_NULL));
  return Handle(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access));
}

Handle open_file(const std::filesystem::path& path) {
  return Handle(H5Fopen(path.c_str(), H5F_ACC_RDONLY, file_access()));
}

Handle create_group(hid_t parent, const std::string& name) {
  return Handle(H5Gcreate2(parent, name.c_str(), H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
}

std::vector<std::string> members_of(hid_t group) {
  std::vector<std::string> names;
  const auto keep = [](hid_t, const char* name, const H5L_info_t*, void* list) -> herr_t {
    static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return 0;
  };
  checked(H5Literate(group, H5_INDEX_NAME, H5_ITER_INC, nullptr, keep, &names));
  return names;
}

Handle create_array(hid_t group, const std::string& name, Extent size) {
  const Handle creation(H5Pcreate(H5P_DATASET_CREATE));
  checked(H5Pset_alloc_time(creation, H5D_ALLOC_TIME_EARLY));
  checked(H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER));
  checked(H5Pset_obj_track_times(creation, false));
  return Handle(
      H5Dcreate2(group, name.c_str(), H5T_IEEE_F64LE, space_of(size.ni, size.nj), H5P_DEFAULT, creation, H5P_DEFAULT));
}

Extent size_of_array(hid_t group, const std::string& name) {
  const Handle space(H5Dget_space(Handle(H5Dopen2(group, name.c_str(), H5P_DEFAULT))));
  if (H5Sget_simple_extent_ndims(space) != 2) throw Error(name + " is not a two-dimensional array");
  std::array<hsize_t, 2> shape{};
  checked(H5Sget_simple_extent_dims(space, shape.data(), nullptr));
  constexpr hsize_t longest = 1 << 24;
  if (shape[0] > longest || shape[1] > longest) throw Error(name + " is too large");
  return {static_cast<int>(shape[1]), static_cast<int>(shape[0])};
}

void write_box(hid_t array, Box box, std::span<const double> values, bool parallel) {
  const Handle transfer(H5Pcreate(H5P_DATASET_XFER));
  if (parallel) checked(H5Pset_dxpl_mpio(transfer, H5FD_MPIO_COLLECTIVE));
  checked(H5Dwrite(array, H5T_NATIVE_DOUBLE, space_of(box.ni, box.nj), selection(array, box), transfer, values.data()));
}

std::vector<double> read_box(hid_t group, const std::string& name, Box box) {
  const Handle array(H5Dopen2(group, name.c_str(), H5P_DEFAULT));
  std::vector<double> values(static_cast<std::size_t>(box.ni) * box.nj);
  checked(
      H5Dread(array, H5T_NATIVE_DOUBLE, space_of(box.ni, box.nj), selection(array, box), H5P_DEFAULT, values.data()));
  return values;
}

void write_attribute(hid_t object, const std::string& name, const OptionValue& value) {
  if (const auto* number = std::get_if<double>(&value)) return write_scalar(object, name, H5T_NATIVE_DOUBLE, number);
  if (const auto* count = std::get_if<int>(&value)) return write_scalar(object, name, H5T_NATIVE_INT, count);
  const std::string text = to_text(value);
  write_scalar(object, name, text_type(text.size() + 1), text.c_str());
}

OptionValue read_attribute(hid_t object, const std::string& name) {
  if (checked(H5Aexists(object, name.c_str())) == 0) return {};
  const Handle attribute(H5Aopen(object, name.c_str(), H5P_DEFAULT));
  if (H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) != 1) throw Error(name + " is not one value");
  const Handle type(H5Aget_type(attribute));
  if (H5Tget_class(type) == H5T_STRING) return read_text(attribute, type);
  double number = 0;
  checked(H5Aread(attribute, H5T_NATIVE_DOUBLE, &number));
  return number;
}

}  // namespace steadfast::hdf5
