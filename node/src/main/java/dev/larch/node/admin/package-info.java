/** What an operator asks of the cluster: health, settings, allocation and voters. */
package dev.larch.node.admin;
