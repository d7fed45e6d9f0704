/** The processors of pipelines. */
package dev.larch.node.ingest.processors;
