#pragma once

#include <mpi.h>

#include <list>
#include <optional>
#include <string>

namespace steadfast {

/// Messages between ranks that are busy with other work. Sending never waits, and messages from one rank keep their
/// order.
class Mailbox {
 public:
  struct Message {
    int sender;
    int subject;
    std::string text;
  };

  /// Nothing else may send on this communicator.
  explicit Mailbox(MPI_Comm comm) : comm_(comm) {}

  void send(int receiver, int subject, std::string text = {});

  /// The next message, if one has come.
  std::optional<Message> poll();

  /// Waits until all that was sent has left.
  void flush();

 private:
  struct Outgoing {
    std::string text;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  void drop_delivered();

  MPI_Comm comm_;
  std::list<Outgoing> outgoing_;
};

}  // namespace steadfast
