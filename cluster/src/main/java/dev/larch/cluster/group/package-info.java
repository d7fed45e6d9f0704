/** A node's membership of consensus groups: joining and leaving, applying the log, reading, and trimming. */
package dev.larch.cluster.group;
