/** A document on its way through pipelines. */
package dev.larch.node.ingest.document;
