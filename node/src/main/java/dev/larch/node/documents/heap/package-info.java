/** The heap that one request has claimed for its documents. */
package dev.larch.node.documents.heap;
