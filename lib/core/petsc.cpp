#include "core/petsc.hpp"

#include <petsc/private/petscimpl.h>  // declares PetscObjectStateGet in the older releases

#include <cerrno>
#include <map>

#include "core/error.hpp"

namespace steadfast {
namespace {

std::exception_ptr deferred;

}  // namespace

PetscErrorCode defer_exception() noexcept {
  deferred = std::current_exception();
  return PETSC_ERR_USER;
}

std::string message_of(PetscErrorCode code) {
  // The newer releases give the second text as a constant too.
  const auto ask = [code]<class Text>(PetscErrorCode (*get)(PetscErrorCode, const char**, Text*)) {
    const char* general = nullptr;
    Text specific = nullptr;
    static_cast<void>(get(code, &general, &specific));
    return specific != nullptr && *specific != '\0' ? specific : general != nullptr ? general : "";
  };
  return ask(PetscErrorMessage);
}

void throw_petsc_error(PetscErrorCode code) {
  const bool out_of_memory = errno == ENOMEM;
  if (deferred) std::rethrow_exception(std::exchange(deferred, nullptr));
  const std::string message = message_of(code);
  // Some releases report a failed allocation with a line number for its code, and a function's name for its message.
  if (code == PETSC_ERR_MEM || (out_of_memory && message.find(' ') == std::string::npos)) throw std::bad_alloc();
  switch (code) {
    case PETSC_ERR_ARG_UNKNOWN_TYPE:
    case PETSC_ERR_ARG_OUTOFRANGE:
    case PETSC_ERR_ARG_WRONG:
    case PETSC_ERR_ARG_WRONGSTATE:
    case PETSC_ERR_ARG_INCOMP:
    case PETSC_ERR_ARG_SIZ:
    case PETSC_ERR_FILE_OPEN:
    case PETSC_ERR_USER:
    case PETSC_ERR_USER_INPUT:
    case PETSC_ERR_MISSING_FACTOR:
    case PETSC_ERR_SUP:
    case PETSC_ERR_SUP_SYS:
      throw InputError("PETSc cannot honour the options: {}", message);
    default:
      throw std::runtime_error(fmt::format("PETSc error {}: {}", static_cast<int>(code), message));
  }
}

OwnedVec duplicate(Vec model) {
  OwnedVec vector;
  check(VecDuplicate(model, vector.out()));
  return vector;
}

OwnedVec copy_of(Vec source) {
  OwnedVec vector = duplicate(source);
  check(VecCopy(source, vector));
  return vector;
}

double norm_of(Vec vector) {
  double norm = 0;
  check(VecNorm(vector, NORM_2, &norm));
  return norm;
}

double dot(Vec a, Vec b) {
  double product = 0;
  check(VecDot(a, b, &product));
  return product;
}

VectorVersion version_of(Vec vector) {
  VectorVersion version;
  check(PetscObjectGetId(reinterpret_cast<PetscObject>(vector), &version.first));
  check(PetscObjectStateGet(reinterpret_cast<PetscObject>(vector), &version.second));
  return version;
}

void attach(PetscObject object, const char* name, void* pointer) {
  Handle<PetscContainer, PetscContainerDestroy> container;
  check(PetscContainerCreate(PETSC_COMM_SELF, container.out()));
  check(PetscContainerSetPointer(container, pointer));
  check(PetscObjectCompose(object, name, container.base()));
}

void* attached(PetscObject object, const char* name) {
  PetscObject container = nullptr;
  check(PetscObjectQuery(object, name, &container));
  void* pointer = nullptr;
  if (container != nullptr) check(PetscContainerGetPointer(reinterpret_cast<PetscContainer>(container), &pointer));
  return pointer;
}

PetscLogEvent LoggedEvent::named(const char* name) {
  static const PetscClassId steadfast_class = [] {
    PetscClassId id = 0;
    check(PetscClassIdRegister("steadfast", &id));
    return id;
  }();
  PetscLogEvent event = 0;
  check(PetscLogEventRegister(name, steadfast_class, &event));
  return event;
}

LoggedEvent::LoggedEvent(PetscLogEvent event) : event_(event) {
  check(PetscLogEventBegin(event_, nullptr, nullptr, nullptr, nullptr));
}

LoggedEvent::~LoggedEvent() { static_cast<void>(PetscLogEventEnd(event_, nullptr, nullptr, nullptr, nullptr)); }

LoggedStage::LoggedStage(const char* name) {
  static std::map<std::string, PetscLogStage> stages;
  const auto [entry, is_new] = stages.try_emplace(name, 0);
  if (is_new) check(PetscLogStageRegister(name, &entry->second));
  check(PetscLogStagePush(entry->second));
}

LoggedStage::~LoggedStage() { static_cast<void>(PetscLogStagePop()); }

}  // namespace steadfast
