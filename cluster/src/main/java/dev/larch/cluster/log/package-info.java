/** The contract of a log and its state machine, and the log that one node keeps alone. */
package dev.larch.cluster.log;
