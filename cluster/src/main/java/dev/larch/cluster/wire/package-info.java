/** Encodes the records that nodes send each other. */
package dev.larch.cluster.wire;
