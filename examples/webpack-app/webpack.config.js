module.exports = {
  entry: './src/main.js',
  output: { path: `${__dirname}/build` },
  devtool: 'source-map',
  performance: false,
  devServer: {
    host: '127.0.0.1',
    static: __dirname,
    devMiddleware: { publicPath: '/build' },
    // Your platform's backend goes here.
    proxy: [{ context: ['/strategy'], target: process.env.BACKEND ?? 'http://127.0.0.1:8081' }],
  },
};
