import { Component, type ReactNode } from 'react';
import { messageOf } from '../../error.ts';
import { ProblemPage } from './ProblemPage.tsx';

interface State {
  problem?: string;
}

export class ErrorBoundary extends Component<{ children: ReactNode }, State> {
  override state: State = {};

  static getDerivedStateFromError(error: unknown): State {
    return { problem: messageOf(error) };
  }

  override render(): ReactNode {
    const { problem } = this.state;
    return problem === undefined ? (
      this.props.children
    ) : (
      <ProblemPage title="Something went wrong">{problem}</ProblemPage>
    );
  }
}
