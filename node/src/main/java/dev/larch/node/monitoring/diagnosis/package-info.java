/** What is wrong with the cluster, by cause, and what would end it. */
package dev.larch.node.monitoring.diagnosis;
