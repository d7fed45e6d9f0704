/** Points an alias at a new index. */
package dev.larch.node.rollover;
