/** Who and what may stop a request from using an index: rights and blocks. */
package dev.larch.node.access;
