import { StrictMode, useEffect, useRef, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { createEditor } from 'strategy-blocks/editor';

const FIRST_STRATEGY = { buy: '14 "aapl" av_rsi 30 <' };

/** Keep `strategy` and `onCode` the same between renders: a change of either builds a new editor. */
function StrategyEditor({ strategy, onCode }) {
  const element = useRef(null);
  useEffect(() => {
    const editor = createEditor(element.current, { onChange: ({ code }) => onCode(code) });
    editor.ready.then(() => editor.setStrategy(strategy));
    return () => editor.dispose();
  }, [strategy, onCode]);
  return <div ref={element} style={{ height: '85vh' }} />;
}

function App() {
  const [code, setCode] = useState(null);
  return (
    <>
      <StrategyEditor strategy={FIRST_STRATEGY} onCode={setCode} />
      <pre id="code">{code ? JSON.stringify(code) : 'Not complete yet.'}</pre>
    </>
  );
}

createRoot(document.getElementById('app')).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
