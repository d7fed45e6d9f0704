/** Builds a pipeline from its definition, and takes a document through it. */
package dev.larch.node.ingest.pipeline;
