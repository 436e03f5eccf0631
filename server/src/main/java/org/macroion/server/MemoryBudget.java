package org.macroion.server;

/** A count of bytes in use, which never passes its total. */
final class MemoryBudget {
  private final long totalBytes;
  private long usedBytes;

  MemoryBudget(long totalBytes) {
    this.totalBytes = totalBytes;
  }

  synchronized boolean hasRoomFor(long bytes) {
    return bytes <= totalBytes - usedBytes;
  }

  synchronized boolean tryReserve(long bytes) {
    boolean room = hasRoomFor(bytes);
    usedBytes += room ? bytes : 0;
    return room;
  }

  synchronized void release(long bytes) {
    usedBytes -= bytes;
  }

  synchronized long usedBytes() {
    return usedBytes;
  }
}
