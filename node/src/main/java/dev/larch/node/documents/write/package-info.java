/** Takes writes from the node that received them to the log of their primary. */
package dev.larch.node.documents.write;
