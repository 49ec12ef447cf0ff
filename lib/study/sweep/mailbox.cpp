#include "study/sweep/mailbox.hpp"

namespace steadfast {

void Mailbox::send(int receiver, int subject, std::string text) {
  Outgoing& message = outgoing_.emplace_back(Outgoing{std::move(text)});
  MPI_Isend(message.text.data(), static_cast<int>(message.text.size()), MPI_CHAR, receiver, subject, comm_,
            &message.request);
}

std::optional<Mailbox::Message> Mailbox::poll() {
  drop_delivered();
  // A library may use one probe to take in what has arrived, and report it only at the next.
  int has_come = 0;
  MPI_Status status;
  for (int probe = 0; probe < 3 && has_come == 0; ++probe)
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, comm_, &has_come, &status);
  if (has_come == 0) return std::nullopt;
  int size = 0;
  MPI_Get_count(&status, MPI_CHAR, &size);
  Message message{status.MPI_SOURCE, status.MPI_TAG, std::string(size, '\0')};
  MPI_Recv(message.text.data(), size, MPI_CHAR, message.sender, message.subject, comm_, MPI_STATUS_IGNORE);
  return message;
}

void Mailbox::flush() {
  while (!outgoing_.empty()) drop_delivered();
}

void Mailbox::drop_delivered() {
  outgoing_.remove_if([](Outgoing& message) {
    int is_delivered = 0;
    MPI_Test(&message.request, &is_delivered, MPI_STATUS_IGNORE);
    return is_delivered != 0;
  });
}

}  // namespace steadfast
