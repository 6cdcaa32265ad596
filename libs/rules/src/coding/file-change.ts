/** One file of a diff. A rename is a deletion and an addition. */
export interface FileChange {
  path: string;
  status: 'added' | 'modified' | 'deleted';
  binary: boolean;
  /** As git spells it, such as `100644`. */
  mode: string;
  /** Lines, without the diff's leading sign. */
  added: string[];
  removed: string[];
  /** The whole text, where it is known. Rules judge more finely with it. */
  before?: string;
  after?: string;
}
