/** Reads a pipe, a socket or a pseudo-terminal that tee made itself. */

import { close } from "../../host/libc.ts";
import { read } from "../../host/posix/descriptors.ts";
import { PolledSource } from "../../io/polled_source.ts";

/** Closes the descriptor when it is stopped. */
export class DescriptorSource extends PolledSource {
  protected fill(buffer: Uint8Array): number | undefined {
    return read(this.fd, buffer);
  }

  protected override release(): void {
    close(this.fd);
  }
}
