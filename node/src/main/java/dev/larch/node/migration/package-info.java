/** Changes the mapping of a live index by indexing its documents again. */
package dev.larch.node.migration;
